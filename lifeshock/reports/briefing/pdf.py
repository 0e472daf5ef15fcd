"""A briefing as two A4 pages of PDF."""

from dataclasses import replace
from importlib.resources import files

from lifeshock.chart_files.lettering import printable
from lifeshock.chart_files.typesetting import missing_letters_note, typeset
from lifeshock.reports.briefing.content import Briefing
from lifeshock.reports.briefing.pages import pages


def as_file(briefing: Briefing) -> bytes:
    said = printable(" ".join([*briefing.texts(), *briefing.remake.words]))
    if missing := missing_letters_note(said):
        briefing = replace(briefing, cautions=[*briefing.cautions, missing])
    return typeset(files(__package__).joinpath("pdf.typ").read_bytes(), pages(briefing, ".pdf"))
