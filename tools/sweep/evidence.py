"""The JSON that the passages of one question may rest on, fetched only when it is needed."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import product

from core.causes.deleted import own_growth
from lifeshock.keys.selection import Selection
from lifeshock.results.result import Result
from lifeshock.results.summary import Summary
from lifeshock.studies.annual import Study
from lifeshock.studies.causes import cause_study
from tools.sweep.claims import MONTH, MONTHS
from tools.sweep.doors import Doors, Json, Refusal, keys_for
from tools.sweep.passages import Passage
from tools.sweep.questions import Question
from tools.sweep.shelves import catalog

AUTOMATIC = {"baseline": "auto", "trend": "0"}
# Other analyses, each with the words of a passage that may draw on it.
_ANNUAL = {
    "shock": "",
    "recovery": r"[Rr]ecovery|level of|From \d{4} to",
    "causes": r"came from|cause|lost to|gained from",
    "baselines": r"usual",
    "averages": r"MAD|e0",
}
_DATED = {"rolling": "", "months": rf"month|({MONTH}) \d{{4}}", "quarters": "quarter"}


def _dates_in(text: str) -> dict[str, str]:
    """
    >>> _dates_in("from 1 to 24 January 2021")
    {'start': '2021-01-01', 'end': '2021-01-24'}
    """
    said = re.search(
        rf"from (\d+)(?: ({MONTH}))?(?: (\d{{4}}))? to (\d+) ({MONTH}) (\d{{4}})", text
    )
    if not said:
        return {}
    last = said.groups()[3:]
    first = [own or shared for own, shared in zip(said.groups(), last, strict=False)]
    return {
        name: f"{year}-{MONTHS.index(month) + 1:02}-{int(day):02}"
        for name, (day, month, year) in (("start", first), ("end", last))
    }


class Evidence:
    def __init__(self, doors: Doors, question: Question) -> None:
        self._doors, self.question = doors, question
        self._known: dict[object, Result | Refusal] = {}
        self._notes = ""
        self.series = catalog(question.shelf).find(question.keys["country"]).series
        self.main = question.analysis
        """The analysis whose finding is the headline of what is being read."""

    def answer(self, analysis: str, **changes: str) -> Result | Refusal:
        asked = replace(self.question, analysis=analysis, keys={**self.question.keys, **changes})
        key = (analysis, *sorted(keys_for(asked).items()))
        if key not in self._known:
            self._known[key] = answer = self._doors.python(asked)
            if isinstance(answer, Result):
                reasons = (v for k, v in answer.record.items() if "withheld" in k and v)
                self._notes += " ".join(" ".join([*answer.record["notes"], *reasons]).split())
        return self._known[key]

    def record(self, analysis: str, **changes: str) -> Json:
        """Empty if it is refused, and without the rows of a place beside its own."""
        answer = self.answer(analysis, **changes)
        record = {} if isinstance(answer, Refusal) else answer.record
        if "places" not in record:
            return record
        return record | {"rows": [row for row in record["rows"] if row["place"] == record["name"]]}

    @cached_property
    def _beside(self) -> "Evidence":
        keys = dict(self.question.keys)
        keys["country"] = keys.pop("places")
        return Evidence(self._doors, replace(self.question, analysis="rolling", keys=keys))

    def about(self, sentence: str) -> "Evidence":
        """What is said of a place beside this one must hold when that place is asked alone."""
        other = self.question.keys.get("places")
        if other and catalog(self.question.shelf).find(other).place.name in sentence:
            return self._beside
        return self

    def is_as_automatic(self) -> bool:
        """The chosen baseline happens to be the automatic one."""
        own, automatic = self.record(self.main), self.record(self.main, **AUTOMATIC)
        return all(own.get(key) == automatic.get(key) for key in ("baseline", "trend", "rows"))

    def is_a_note(self, sentence: str) -> bool:
        """A note has figures of its own, which no key of the JSON holds."""
        return sentence in self._notes

    def _summary(self, analysis: str) -> Summary | None:
        result = self.answer(analysis)
        return result.summary if isinstance(result, Result) else None

    def _covered(self) -> dict[str, str]:
        """The dates that the curve's totals are said to be of."""
        dates = summary.dates if (summary := self._summary("rolling")) else ()
        return {name: f"{day}" for name, day in zip(("start", "end"), dates, strict=False)}

    def _across(self, said: str) -> Iterator[Json]:
        """Figures that set two results side by side."""
        if (
            "annual data" in said
            and (annual := self.record("shock"))
            and (dated := self.record("rolling"))
        ):
            yield {"p_score": dated["total_deaths"] / annual["deaths"] - 1}
        if "dead were" in said and (annual := self.record("shock")):
            deaths = {year["shock"]: year["deaths"] for year in annual.get("years", [annual])}
            rows = self.record("trends")["rows"]
            age = sum(deaths[row["year"]] * row["mad"] for row in rows if row["year"] in deaths)
            yield {"change": age / annual["deaths"] - annual["e0_shock"]}

    def _beyond_json(self, said: str) -> Iterator[Json]:
        """The two figures that a result holds, and a sentence quotes, without a key."""
        summary = self._summary("shock") if "four in five" in said else None
        if summary and summary.automatic:
            low, high = summary.automatic.band.inner_mul
            yield {"inner_low": low, "inner_high": high}
        if "although" in said and self.record("causes"):
            study = Study(catalog(self.question.shelf), Selection.parse(self.question.keys))
            divided = cause_study(study).divided
            for at, cause in enumerate(divided.causes):
                if cause.name.lower() in said.lower():
                    yield from ({"growth": growth} for growth in own_growth(divided, at))

    def records_for(self, passage: Passage) -> Iterator[Json]:
        """A headline has only its own result. Another baseline counts only where it is named."""
        yield self.record(self.main)
        if passage.kind == "headline":
            return
        if passage.table:
            yield {"rows": passage.table.rows}
        said = f"{passage.text} {passage.beside}"
        yield from self._beyond_json(said)
        cues = _ANNUAL | (_DATED if self.series else {})
        wanted = [name for name, cue in cues.items() if re.search(cue, said)]
        for name in dict.fromkeys([self.question.analysis, *wanted]):
            yield self.record(name)
        yield from self._across(said)
        if "reported" in said:
            yield self.record("rolling", series="covid", **self._covered())
        if dates := _dates_in(passage.text):  # of an event, which any series may show
            for item, baseline in product(self.series, ({}, AUTOMATIC)):
                yield self.record("rolling", series=item.entry.id, window="7", **dates, **baseline)
        if "automatic" in said:
            for name in wanted:
                yield self.record(name, **AUTOMATIC)
