"""The findings of a briefing before they are framed, and what holds for any of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from core.errors import LifeshockError
from core.notes import Note
from core.provenance import Source
from lifeshock.charts import dated
from lifeshock.charts.plot import Chart
from lifeshock.results.summary import Summary
from lifeshock.studies.dated import Curve
from lifeshock.studies.gathering import Gathered
from lifeshock.text.briefing import footing, frame, messages
from lifeshock.text.briefing.frame import Finding, Verdict
from lifeshock.text.dated import window_noun
from lifeshock.text.headline import event_sentence

BY_CAUSE, RECOVERY = "the split by cause", "the recovery"
OTHER_YEARS = "the comparison with other years"


@dataclass(frozen=True)
class Draft:
    summary: Summary
    verdict: Verdict
    messages: Sequence[Finding]
    parts: Gathered[Finding]
    """The second page. Every part that a briefing can have is found, or fails with its reason."""
    limits: Sequence[str] = ()
    notes: Sequence[Note] = ()
    sources: Sequence[Source] = ()
    """Like `notes`, those beyond the summary's and the parts' own."""


def in_doubt(summary: Summary, deaths: Chart, parts: Iterable[str]) -> Draft:
    """Nothing in it can be quoted as a result: it only shows the deaths, to be checked."""
    shown = replace(messages.AS_GIVEN, chart=replace(deaths, title=messages.AS_GIVEN_TITLE))
    why = LifeshockError("The result is in doubt.")
    verdict = frame.verdict(summary, event_sentence(summary))
    left_out = dict.fromkeys([*messages.NAMES, *parts], why)
    return Draft(summary, verdict, [shown], Gathered({}, left_out))


def captioned(chart: Chart, shows: str, found: Summary, title: str = "") -> Chart:
    """Its subtitle says what it `shows`, and what that rests on."""
    return replace(chart, title=title or chart.title, subtitle=footing.caption(shows, found))


def curve_chart(own: Curve) -> Chart:
    shows = f"Years lost per death in each {window_noun(own.summary)}."
    if (own.rolling.flagged | own.rolling.incomplete).any():
        shows += " Dotted parts are doubtful."
    return captioned(dated.curves([own.rolling]), shows, own.summary)
