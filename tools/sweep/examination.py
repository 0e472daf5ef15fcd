"""One question through every door: they must agree, and what each says must be true."""

import html
import json
import re
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from lifeshock.reports.briefing.content import Briefing
from tools.sweep import passages, sense, statements
from tools.sweep.doors import PAGES, Doors, Json, Refusal
from tools.sweep.evidence import Evidence
from tools.sweep.outcome import Outcome
from tools.sweep.passages import Passage
from tools.sweep.questions import Question
from tools.sweep.wording import check_numbers

_LEADS = {"shock": "shock", "within": "rolling", "learn": "convert"}
"""The analysis whose finding heads a tab, where the two are not called the same."""
_SIGNATURES = {".pdf": b"%PDF", ".pptx": b"PK"}
_CHARTS = {"rolling": "date", "quarters": "quarter", "months": "month"}
"""The charts that hold the rows of an analysis, and the key of a row."""


@dataclass
class Examination:
    doors: Doors
    question: Question
    ending: str = ""
    """That of the briefing's file, if one is made."""
    read: dict[str, list[Passage]] = field(default_factory=dict)
    briefing: Briefing | None = None

    def run(self) -> Outcome:
        self.outcome, self.evidence = Outcome(self.question), Evidence(self.doors, self.question)
        self.doors.turn_to(self.question)
        steps: dict[str, Callable[[], None]] = {
            "Python": self._python,
            "API": self._api,
            "command": self._command,
            "page": self._page,
            "briefing": self._briefing,
        }
        for self.outcome.door, step in steps.items():
            try:
                step()
            except Exception as error:  # it is the finding, and the other doors may still answer
                where = traceback.extract_tb(error.__traceback__)[-1]
                self.outcome.fault("raised", f"{error!r} in {where.filename}:{where.lineno}")
        return self.outcome

    def _agree(self, holds: object, why: str, text: str = "") -> None:
        self.outcome.expect(holds, "agreement", why, text)

    def _check(self, found: Sequence[Passage], main: str) -> None:
        """`main` is the analysis that the headline is about."""
        evidence, outcome = self.evidence, self.outcome
        evidence.main, known = main, {p.text for read in self.read.values() for p in read}
        record, self.read[outcome.door] = evidence.record(main), list(found)
        new = [passage for passage in found if passage.text not in known]
        statements.check_legible(new, outcome)
        for passage in new if record else ():
            if passage.kind != "small print":
                check_numbers(passage, evidence, outcome)
                statements.check_statements(passage, evidence, outcome)
                statements.check_named(passage, evidence, outcome)
        if record.get("doubts") and main != "trends":
            statements.check_withheld(new, outcome)

    def _python(self) -> None:
        result = self.evidence.answer(self.question.analysis)
        self.outcome.count("refusals" if isinstance(result, Refusal) else "answers")
        if isinstance(result, Refusal):
            self.read["Python"] = [Passage("small print", result.text)]
            return statements.check_legible(self.read["Python"], self.outcome)
        self.outcome.count(self.question.analysis)
        self._check(passages.of_result(result), self.question.analysis)
        sense.check_figures(result.record, self.outcome)
        if self.question.analysis == "rolling":
            sense.check_other_dates(self.evidence, self.outcome)
        return None

    def _same(self, answer: Json | Refusal) -> None:
        own = self.evidence.answer(self.question.analysis)
        if isinstance(own, Refusal) or isinstance(answer, Refusal):
            texts = [one.text if isinstance(one, Refusal) else "an answer" for one in (own, answer)]
            return self._agree(_fact(texts[0]) == _fact(texts[1]), f"Python: {texts[0]}", texts[1])
        other = [key for key in {*own.record, *answer} if own.record.get(key) != answer.get(key)]
        return self._agree(not other, f"Python has other values for {other}")

    def _api(self) -> None:
        self._same(self.doors.api(self.question))

    def _command(self) -> None:
        printed = self.doors.command(self.question, "json")
        self._same(printed if isinstance(printed, Refusal) else json.loads(printed))
        result = self.evidence.answer(self.question.analysis)
        if self.ending and not isinstance(result, Refusal):
            text = str(self.doors.command(self.question, "table"))
            self._agree(text.startswith(result.sentence), "it prints another finding", text[:200])
            statements.check_legible([Passage("small print", text)], self.outcome)

    def _page(self) -> None:
        tab = PAGES[self.question.analysis]["tab"]
        main, found = _LEADS.get(tab, tab), list(passages.of_page(self.doors.page(self.question)))
        self._shows(found, main)
        if self.question.analysis in _CHARTS:
            self._draws(found)
        if isinstance(own := self.evidence.answer(self.question.analysis), Refusal):
            self._gives_reason(found, own)

    def _shows(self, found: list[Passage], main: str) -> None:
        result, text = self.evidence.answer(main), " ".join(passage.text for passage in found)
        headline = next(passage.text for passage in found if passage.kind == "headline")
        if isinstance(result, Refusal):
            self._gives_reason(found, result)
            found = [replace(passage, kind="small print") for passage in found]
        else:
            own = " ".join(result.sentence.split())
            self._agree(headline == own, f"Python says “{own}”", headline)
            for doubt in result.record["doubts"]:
                self._agree(_fact(doubt) in text, "a doubt is not shown", doubt)
        self._check(found, main)

    def _gives_reason(self, found: Sequence[Passage], refusal: Refusal) -> None:
        is_given = any(_fact(refusal.text) in passage.text for passage in found)
        self._agree(is_given, f"Python refuses: {refusal.text}", found[0].text)

    def _draws(self, found: Sequence[Passage]) -> None:
        name = self.question.analysis
        tables = [p.table for p in found if p.table and p.table.name == name]
        if tables and (rows := self.evidence.record(name).get("rows")):
            key, drawn = _CHARTS[name], tables[0].rows
            muls = {row[key]: row["mul"] or 0 for row in reversed(drawn)}
            off = [r[key] for r in rows if abs((r["mul"] or 0) - muls.get(r[key], 0)) > 1e-4]
            self._agree(not off, "its chart has other values", " ".join(off[:3]))

    def _briefing(self) -> None:
        briefing = self.doors.briefing(self.question)
        main = "shock" if self.evidence.record("shock") else "rolling"
        if isinstance(briefing, Refusal):
            is_dated = self.evidence.series and self.evidence.record("rolling").get("peak_mul")
            can_answer = main == "shock" or (is_dated and "against" not in str(self.question))
            return self._agree(not can_answer, "Python answers", briefing.text)
        self.briefing = briefing
        self.outcome.count("briefings")
        self._agree(self.evidence.record(main), "Python refuses", briefing.headline)
        self._shows(passages.of_briefing(briefing), main)
        if self.ending:
            self._written(briefing)
        return None

    def _written(self, briefing: Briefing) -> None:
        content = briefing.to_bytes(self.ending)
        self.outcome.count(self.ending)
        if self.ending in _SIGNATURES:
            return self._agree(content.startswith(_SIGNATURES[self.ending]), "it is no such file")
        text = " ".join(html.unescape(re.sub(r"<[^>]*>", " ", content.decode())).split())
        for passage in self.read["briefing"]:
            for sentence in passage.sentences:
                if passage.kind != "subtitle" and re.search(r"\d", sentence):
                    self._agree(sentence in text, "its file lacks a sentence", sentence)
        return None


def _fact(sentence: str) -> str:
    """The remedy that follows it is worded for each door."""
    return re.split(r"[:.] ", " ".join(sentence.split()))[0].rstrip(".")
