"""Wiring from a URL or request to a cached result and its components. Nothing here is public."""

__all__: list[str] = []
