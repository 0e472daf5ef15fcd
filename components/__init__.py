"""Layouts, figures and sentences: pure functions of core results. Nothing here is public."""

__all__: list[str] = []
