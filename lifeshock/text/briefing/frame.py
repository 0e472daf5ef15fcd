"""What stands around the findings of a briefing: its verdict, marks, limits and small print."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from core.dated.rolling import Rolling
from core.notes import Note, weighing
from core.provenance import Source
from lifeshock.charts.plot import Chart
from lifeshock.results.summary import Basis, Summary
from lifeshock.text import dated, glossary, headline, words
from lifeshock.text.choice import OTHER_DATA
from lifeshock.text.notes import worded

Tone = Literal["loss", "gain", "neutral"]
_METHOD = (
    "Method: Heuveline (2021), The Mean Unfulfilled Lifespan, doi:10.1101/2020.08.09.20171264; "
    "Heuveline (2023), Demographic Research 48(1)."
)
_NO_FORECAST = (
    "The figures describe those who died. They are no forecast for the living: a fall of one year "
    "in life expectancy does not mean that everyone loses a year."
)
_MARKS: dict[Basis, tuple[str, str]] = {
    "provisional": ("Provisional", ""),  # a warning says why
    "approximate": ("Approximate", "The years of life rest on an approximate life table."),
    "modelled": ("Modelled counts", "The counts are modelled or reconstructed, not registered."),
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
    if found.doubts:
        return Verdict("No verdict", "The figures look wrong. What follows takes them as they are.")
    if found.windows:
        plain = _dated_verdict(found)
        return replace(plain, text=f"{plain.text} {more}".strip())
    text = headline.verdict_sentence(found, "briefing")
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
        return Verdict("A clear loss", text, "loss")
    text = f"No {noun} lies far beyond the ordinary ups and downs. A smaller loss would go unseen."
    return Verdict("No clear peak", text)


def automatic_verdict(fair: Summary | None) -> Verdict:
    """For dated deaths whose chosen baseline holds a shock."""
    if fair is None:
        return Verdict("No verdict", "A baseline that holds a shock can hide a loss.")
    opening = f"The verdict is against the automatic baseline, {fair.against.label}."
    return replace(verdict(fair), text=f"{opening} {headline.finding(fair)}")


def conditional(finding: Finding) -> Finding:
    """So that no part of a doubtful briefing can be quoted as a fact."""
    chart = finding.chart and replace(finding.chart, title=f"In doubt: {finding.chart.title}")
    if finding.meaning:
        finding = replace(finding, meaning=f"{finding.meaning}, if the figures are right")
    else:
        finding = replace(finding, text=f"This holds only if the figures are right. {finding.text}")
    return replace(finding, chart=chart, tone="neutral")


def marks(found: Summary) -> list[str]:
    named = ["Doubtful data"] * bool(found.doubts)
    named += [mark for basis, (mark, _) in _MARKS.items() if basis in found.basis]
    is_warned = any(not note.dates for note in weighing(found.notes, "warning"))
    return named or ["With a warning"] * is_warned


def annual_limits(found: Summary, usual: Sequence[float]) -> list[str]:
    """`usual` are the MULs under the usual baselines."""
    if found.against.other:
        measure = (
            "A gap says how the death rates of two populations differ, not why. It holds every "
            "difference between them, including how well their deaths and people are counted."
        )
        return [measure, _NO_FORECAST, glossary.PRIOR_ILLNESS]
    name = headline.baseline_words(found)
    text = f"The baseline, here {name}, stands for life without a shock."
    if not found.against.is_expectation:
        text = f"The figures are set against a chosen baseline, {name}."
    if found.automatic:
        text += " The automatic baseline carries on the last ordinary years."
        usual = [*usual, found.automatic.mul]
    low, high = (headline.lost_or_gained(extreme(usual, default=0)) for extreme in (min, max))
    if low != high:
        text += f" With the usual choices of baseline, the result runs from {low} to {high}."
    direct = "All causes of death count together, whether or not the shock was their cause."
    return [text, _NO_FORECAST, glossary.PRIOR_ILLNESS, direct]


def dated_limits(result: Rolling) -> list[str]:
    each = f"Years that one death costs: {words.number(result.payll, 1)}, {result.payll_method}."
    return [
        f"Expected deaths: {result.expected_method}.",
        *([each] if result.shortcut is None else []),
        _NO_FORECAST,
        glossary.PRIOR_ILLNESS,
    ]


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
    if not (found.windows or found.against.other or found.against.is_expectation):
        chosen = (
            f"The three messages below compare with {headline.baseline_words(found)}, as was "
            "chosen. That is not what would have been expected without a shock."
        )
        said.insert(len(found.doubts), chosen)
    return within_room(said, 520, "The workbook and the dashboard list {} more.")


def notes(found: Summary, of_parts: Sequence[Note]) -> list[str]:
    """Data that were not used are nothing to a briefing's reader."""
    own = [note for note in found.notes if note.kind != OTHER_DATA]
    more = [note.changed(weight="remark") for note in of_parts if note not in own]
    return within_room(
        worded([*more, *own], "briefing", "remark"), 900, "The workbook lists {} more."
    )


def sources(used: Sequence[Source]) -> list[str]:
    return [*dict.fromkeys(map(words.citation, used)), _METHOD]
