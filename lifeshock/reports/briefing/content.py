"""What a briefing says, whatever its format."""

import html
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from core.errors import LifeshockError
from lifeshock.charts.plot import GAIN, INK, LOSS
from lifeshock.reports.briefing.remaking import Remake
from lifeshock.text import words
from lifeshock.text.briefing.frame import Finding, Tone, Verdict

TONE_COLOURS: dict[Tone, str] = {"loss": LOSS, "gain": GAIN, "neutral": INK}
ENDINGS = {".html": "html", ".htm": "html", ".pdf": "pdf", ".pptx": "pptx"}
"""Each ending → its format."""


@dataclass(frozen=True, repr=False)
class Briefing:
    """Two pages in plain words. `save` writes them as HTML, PDF or PowerPoint slides.

    Attributes
    ----------
    headline : str
        The finding in one sentence.
    messages : sequence
        How many died, how much life was lost, and at what ages; each has `topic` and `text`.
        Figures that are in doubt give none of these, and no large figure.
    cautions : sequence of str
        What makes the figures doubtful or provisional.
    """

    subject: str
    headline: str
    verdict: Verdict
    cautions: Sequence[str]
    messages: Sequence[Finding]
    context: Sequence[Finding]
    """The second page."""
    limits: Sequence[str]
    notes: Sequence[str]
    sources: Sequence[str]
    remake: Remake
    marks: Sequence[str] = ()
    """Such as "Provisional". They stand on every page and slide."""
    made_on: date = field(default_factory=date.today)

    @property
    def imprint(self) -> str:
        from importlib.metadata import version  # slow to load, and every command loads this file

        return f"Made with Lifeshock {version('lifeshock')} on {words.day(self.made_on)}."

    def texts(self) -> Iterator[str]:
        yield from (self.subject, self.headline, self.verdict.text, *self.cautions)
        yield from (text for finding in (*self.messages, *self.context) for text in finding.texts)
        yield from (*self.limits, *self.notes, *self.sources)

    def to_bytes(self, ending: str = ".html") -> bytes:
        """The file that an ending stands for: .html, .pdf or .pptx."""
        # Each writer has a library of its own that is slow to load.
        if (form := ENDINGS[known_ending(ending)]) == "pptx":
            from lifeshock.reports.briefing.slides import as_slides

            return as_slides(self)
        from lifeshock.reports.briefing.pages import as_html, as_pdf

        return as_pdf(self) if form == "pdf" else as_html(self)

    def save(self, path: str | Path) -> None:
        """Write a file, whose ending picks the format: .html, .pdf or .pptx."""
        target = Path(path).expanduser()
        target.write_bytes(self.to_bytes(target.suffix))

    def __repr__(self) -> str:
        found = (*self.messages, *self.context)
        lines = [self.headline, self.verdict.text, *self.cautions]
        return "\n".join([*lines, *(f"{finding.topic}: {finding.text}" for finding in found)])

    def _repr_html_(self) -> str:
        page = html.escape(self.to_bytes().decode())
        return f'<iframe title="Briefing" srcdoc="{page}" width="100%" height="900"></iframe>'


def known_ending(ending: str) -> str:
    if ending.lower() not in ENDINGS:
        raise LifeshockError(
            "The ending of a briefing's file picks its format: choose .html, .pdf or .pptx."
        )
    return ending.lower()
