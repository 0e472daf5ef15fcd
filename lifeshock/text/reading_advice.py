"""What to do about a note on how a file was read, by its kind."""

READING_ADVICE: dict[str, tuple[str, str]] = {}
"""For the command line, and for the page. Names in braces are the note's figures."""
