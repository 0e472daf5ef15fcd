"""What to do about a note on a result, by its kind."""

ADVICE: dict[str, tuple[str, str]] = {}
"""For the command line, and for the page. Names in braces are the note's figures."""
