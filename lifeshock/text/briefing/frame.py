"""What stands around the findings of a briefing: its verdict, marks, limits and small print."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from core.errors import LifeshockError
from core.notes import Note, weighing
from core.provenance import Source
from lifeshock.charts.plot import Chart
from lifeshock.results.summary import Basis, Summary
from lifeshock.text import dated, headline, words
from lifeshock.text.baseline import baseline_words
from lifeshock.text.choice import OTHER_DATA
from lifeshock.text.notes import worded

Tone = Literal["loss", "gain", "neutral"]
_METHOD = (
    "Method: Heuveline (2021), The Mean Unfulfilled Lifespan, doi:10.1101/2020.08.09.20171264; "
    "Heuveline (2023), Demographic Research 48(1)."
)
_MARKS: dict[Basis, tuple[str, str]] = {
    "provisional": ("Provisional", ""),  # a warning says why
    "approximate": ("Approximate", "The years of life rest on an approximate life table."),
    "modelled": ("Modelled counts", "The counts are modelled or reconstructed, not registered."),
    "estimated": ("Estimated by sex", ""),  # each figure says so
}
_ABBREVIATIONS = {
    "MUL": "Mean Unfulfilled Lifespan, the years lost averaged over all who died",
    "PAYLL": "the years of life that one of the shock's deaths costs on average",
    "YLL": "years of life lost",
    "e0": "life expectancy at birth",
    "MAD": "mean age at death",
    "MADst": "standardized mean age at death",
    "CAL": "cross-sectional average length of life",
    "P-score": "excess deaths as a share of expected deaths",
    "CDC": "Centers for Disease Control and Prevention",
    "CSSE": "Center for Systems Science and Engineering",
    "HMD": "Human Mortality Database",
    "ICD": "International Classification of Diseases",
    "JHU": "Johns Hopkins University",
    "STMF": "Short-term Mortality Fluctuations",
    "UN": "United Nations",
    "US": "United States",
    "WHO": "World Health Organization",
    "WONDER": "an online database of deaths in the United States",
    "WPP": "World Population Prospects",
}


@dataclass(frozen=True)
class Finding:
    """One row of a page, or one slide."""

    topic: str
    text: str
    chart: Chart | None = None
    figure: str = ""
    """Written large, with `meaning` beneath it."""
    meaning: str = ""
    tone: Tone = "neutral"
    in_brief: str = ""
    """What the first page says of a finding on the second."""
    sources: Sequence[Source] = ()
    notes: Sequence[Note] = ()

    @property
    def title(self) -> str:
        """The finding in a line."""
        return (
            self.chart.title
            if self.chart
            else f"{self.figure} {self.meaning}".strip() or self.topic
        )

    @property
    def texts(self) -> list[str]:
        chart = [self.chart.title, self.chart.subtitle] if self.chart else []
        return [self.topic, self.figure, self.meaning, self.text, *chart]


@dataclass(frozen=True)
class Verdict:
    label: str
    text: str
    tone: Tone = "neutral"


def verdict(found: Summary, more: str = "") -> Verdict:
    """`more` is said after it."""
    if found.doubts:
        plain = Verdict("No verdict", "This briefing gives no figures, for the reason below.")
    else:
        plain = _dated_verdict(found) if found.windows else _annual_verdict(found)
    return replace(plain, text=f"{plain.text} {more}".strip())


def _annual_verdict(found: Summary) -> Verdict:
    text = headline.verdict_sentence(found, "briefing")
    if found.leaning:
        return Verdict(f"Probably a {found.leaning}", text)
    if found.automatic and found.automatic.by_jump:
        return Verdict("A sudden loss", text, "loss")
    if found.verdict == "ordinary":
        return Verdict("No clear change", text)
    if found.verdict:
        return Verdict(f"A clear {found.verdict}", text, found.verdict)
    return Verdict("A gap" if found.against.other else "No verdict", text)


def _dated_verdict(found: Summary) -> Verdict:
    noun = dated.window_noun(found)
    if found.cause != "all":
        return Verdict("No verdict", "Deaths of one cause cannot be set against an ordinary year.")
    if found.verdict == "loss":
        text = f"That is far beyond an ordinary {noun} at that time of year."
        return Verdict("A clear loss" if found.totals.yll > 0 else "A clear peak", text, "loss")
    if found.verdict is None:
        return Verdict("No verdict", "Only the totals between these dates can be given.")
    return Verdict("No clear peak", "A loss within the ordinary ups and downs would go unseen.")


def automatic_verdict(chosen: Summary, fair: Summary | None) -> Verdict:
    """For dated deaths whose `chosen` baseline is no expectation."""
    if fair is None or fair.doubts or not chosen.agrees_with(fair) or chosen.cause != fair.cause:
        return Verdict("No verdict", "The chosen baseline can hide a loss, or make one appear.")
    opening = f"The verdict is against the automatic baseline, {fair.against.label}."
    return replace(verdict(fair), text=f"{opening} {headline.finding(fair)}")


def require_no_doubt(notes: Iterable[Note]) -> None:
    """A part whose own figures are in doubt is left out, with this reason."""
    if doubts := worded(notes, "briefing", "doubt"):
        raise LifeshockError(f"Its figures are in doubt. {doubts[0]}")


def left_out(failures: Mapping[str, LifeshockError]) -> list[str]:
    """Those with one reason are named together. However full the page, none is dropped.

    >>> left_out(dict.fromkeys(["the ages", "the causes"], LifeshockError("No data.")))
    ['The ages and the causes are left out. No data.']
    """
    by_reason: dict[str, list[str]] = {}
    for name, why in failures.items():
        by_reason.setdefault(why.reason, []).append(name)
    return [
        f"{words.capital(words.listed(names))} {'are' if names[1:] else 'is'} left out. {reason}"
        for reason, names in by_reason.items()
    ]


def marks(found: Summary) -> list[str]:
    named = ["In doubt"] * bool(found.doubts)
    named += [mark for basis, (mark, _) in _MARKS.items() if basis in found.basis]
    is_warned = any(not note.dates for note in weighing(found.notes, "warning"))
    return named or ["With a warning"] * is_warned


def abbreviations(texts: Iterable[str]) -> str:
    """
    >>> abbreviations(["The UN's e0.", "It is called the Mean Unfulfilled Lifespan (MUL)."])
    'e0: life expectancy at birth. UN: United Nations.'
    """
    text = " ".join(texts)
    return " ".join(
        f"{short}: {meaning}."
        for short, meaning in _ABBREVIATIONS.items()
        if re.search(rf"\b{short}s?\b", text) and f"({short})" not in text
    )


def within_room(sentences: Iterable[str], letters: int, others: str) -> list[str]:
    """As many as the page has room for. `others` says where to find the `{}` that are left.

    >>> within_room(["One.", "Two.", "One.", "Three."], 5, "See {} more.")
    ['One.', 'See 2 more.']
    """
    distinct = list(dict.fromkeys(filter(None, sentences)))
    kept = distinct[:1]
    for sentence in distinct[1:]:
        if sum(map(len, kept)) + len(sentence) <= letters:
            kept.append(sentence)
    left = len(distinct) - len(kept)
    return [*kept, others.format(left)] if left else kept


def cautions(found: Summary) -> list[str]:
    said = worded(found.notes, "briefing", "doubt", "warning")
    said += [text for basis, (_, text) in _MARKS.items() if basis in found.basis]
    is_plain = found.windows or found.against.other or found.against.is_expectation
    if headline.has_toll(found) and not is_plain:
        chosen = (
            f"The three messages below compare with {baseline_words(found)}, as was "
            "chosen. That is not what would have been expected without a shock."
        )
        said.insert(0, chosen)
    letters = 2000 if found.doubts else 520  # the doubts have the room of the findings
    return within_room(said, letters, "The workbook and the dashboard list {} more.")


def notes(found: Summary, of_parts: Sequence[Note]) -> list[str]:
    """Data that were not used are nothing to a briefing's reader."""
    own = [note for note in found.notes if note.kind != OTHER_DATA]
    more = [note.changed(weight="remark") for note in of_parts if note not in own]
    return within_room(
        worded([*more, *own], "briefing", "remark"), 900, "The workbook lists {} more."
    )


def sources(used: Sequence[Source]) -> list[str]:
    return [*dict.fromkeys(map(words.citation, used)), _METHOD]
