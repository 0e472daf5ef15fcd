"""Rows as a Markdown table."""

from collections.abc import Iterable


def table(headings: str, rows: Iterable[Iterable[object]]) -> str:
    """`headings` are parted by semicolons."""
    names = headings.split("; ")
    lines = [names, ["---"] * len(names), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
