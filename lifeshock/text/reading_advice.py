"""What to do about a note on how a file was read, by its kind."""

READING_ADVICE: dict[str, tuple[str, str]] = {
    "reconstructed": (
        "`lifeshock fetch hmd` gets registered counts.",
        "For registered counts, upload the HMD's files on the Data tab.",
    ),
}
"""For the command line, and for the page. Names in braces are the note's figures."""
