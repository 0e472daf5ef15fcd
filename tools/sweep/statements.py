"""What a sentence asserts without a number, and what it must not leave unsaid."""

import math
import re
from collections.abc import Callable, Sequence

from tools.sweep.doors import Json
from tools.sweep.evidence import AUTOMATIC, Evidence
from tools.sweep.figures import column, named, times_in
from tools.sweep.outcome import Outcome
from tools.sweep.passages import Passage

_GARBLED = re.compile(
    r"\b(nan|NaN|None(?! of)|null|inf)\b|[{}]|\de[-+]\d|[−-]0(\.0+)?(?![.,]?\d)|\.\.| [,.](?!\w)"
    r"|(?<![\w.]) ?– (years|%)|\b(?P<twice>the|of|in|than|a) (?P=twice)\b|\d{1,3}(,\d{3})+ million"
    r"|−[\d.]+ % of all"
)
_FINDING = re.compile(
    r"\d years (less|longer|higher|lower)|(rose|fell) by \d|peaked at|That is a (loss|gain)|"
    r"A clear (loss|gain)|cannot be told from|probably a (loss|gain)|years of life were|made up \d"
)
_EXPECTED = re.compile(r"(than|as|above|below|of|exceeded) (the )?expected")
_RELATIVE = re.compile(rf"\d years (less|longer|higher|lower)|shorter than|{_EXPECTED.pattern}")
_HEDGED = re.compile(r"\b(doubt|figures are right|as they are)", re.IGNORECASE)
_SEXES = {"female": r"\b(women|both sexes)", "male": r"\b(men|both sexes)\b"}
_DAYS = 350  # that a year must have, as its weeks may not end with it
_SIGNS = dict.fromkeys(("loss", "lost", "more", "above", "older"), 1)
_SIGNS |= dict.fromkeys(("gain", "gained", "fewer", "below", "younger"), -1)


Test = Callable[[Json, re.Match[str]], object]


def _verdict(record: Json, said: re.Match[str]) -> bool:
    verdict = record.get("verdict") or record.get("peak_verdict")
    mul = record.get("automatic_mul") or record.get("peak_mul") or 0
    return bool(verdict == said[1] and mul * _SIGNS[said[1]] > 0)


def _sign_of(name: str) -> Test:
    return lambda record, said: record[name] * _SIGNS[said[1]] > 0


def _row(record: Json, label: object) -> Json:
    """By its year, or by its measure."""
    rows = record.get("rows") or record.get("years", [])
    keys = ("year", "shock", "measure")
    return next((row for row in rows if str(label) in map(str, map(row.get, keys))), {})


def _is_peak(record: Json, said: re.Match[str]) -> object:
    day = record["peak_date"]
    return record["peak_verdict"] == "loss" and {day, day[:7]} & times_in(said[0])


def _side_of_old_e0(record: Json, said: re.Match[str]) -> bool:
    gap = _row(record, said[2]).get("e0", math.nan) - record["old_e0"]
    return bool(gap * _SIGNS[said[1]] > 0)


_STATEMENTS: dict[str, dict[str, Test]] = {
    # For each analysis, words and whether they are true. "" is that of the headline.
    "": {r"(?:That is an?|A clear|A sudden) (loss|gain)": _verdict},
    "shock": {
        r"\d cannot be told from": lambda r, m: r["verdict"] == "ordinary",
        r"was no clear (loss|gain)": lambda r, m: r["verdict"] != m[1],
        r"(?<!years in \d{4} \()[Pp]robably an? (loss|gain)": lambda r, m: r["leaning"] == m[1],
        r"years in (\d{4}) \(probably an? (loss|gain)": lambda r, m: (
            _row(r, m[1]).get("leaning") == m[2]
        ),
        r"(lost|gained) most of the years": _sign_of("mul"),
        r"(?:Of the years|[Mm]ost (?:of the )?years were) (lost|gained)": _sign_of("mul"),
        r"which is the years of life (lost|gained)": _sign_of("mul"),
        r"^A (loss|gain) of this size": _sign_of("mul"),
        r"^\S+ years Mean Unfulfilled .*?(lost|gained)": _sign_of("mul"),
        r"(?:There were|share:) (more|fewer) deaths": _sign_of("excess_deaths"),
        r"That is a (?:loss|gain): there were clearly (more|fewer)": _sign_of("automatic_mul"),
    },
    "rolling": {
        r"There was no peak": lambda r, m: r["peak_verdict"] == "ordinary",
        r"(?:At the peak, in|peaked at) .*": _is_peak,
        r"On balance, no (?:years of|more) life": lambda r, m: r["total_yll"] < 1,
        r"^In (\d{4})(?:–(\d{4}))? there were \D*[\d,.]+[\w ]* deaths[\w ]*, ": lambda r, m: (
            r["total_days"] > _DAYS * (int(m[2] or m[1]) - int(m[1]) + 1)
        ),
    },
    "recovery": {
        r"was back at its level of \D*\d{4}.*? in (\d{4})": lambda r, m: (
            r["back_at_old_e0"] == int(m[1])
        ),
        r"mortality was back within \D* in (\d{4})": lambda r, m: r["back_in_band"] == int(m[1]),
        r"still (above|below) its level of \D*\d{4}.*? in (\d{4})": _side_of_old_e0,
        r"(above|below) (?:that level|it) again in (\d{4})": _side_of_old_e0,
        r"a (loss|gain) later, in (\d{4})": lambda r, m: _row(r, m[2]).get("verdict") == m[1],
    },
    "averages": {
        r"life table's population grew (older|younger)": lambda r, m: (
            _row(r, "e0")["from_structure"] * _SIGNS[m[1]] > 0
        ),
    },
}
_PATTERNS = [
    (analysis, re.compile(words), test)
    for analysis, tests in _STATEMENTS.items()
    for words, test in tests.items()
]


def check_statements(passage: Passage, evidence: Evidence, outcome: Outcome) -> None:
    baselines = [{}, *[AUTOMATIC] * ("automatic" in f"{passage.text} {passage.beside}")]
    for sentence in passage.sentences:
        for analysis, words, test in _PATTERNS:
            if said := words.search(sentence):
                own = evidence.about(sentence)
                records = (own.record(analysis or own.main, **one) for one in baselines)
                is_true = any(record and test(record, said) for record in records)
                outcome.expect(is_true, "statement", f"“{said[0]}” is not so", sentence)
        if moved := re.search(r"(rose|fell) from (\d+\.\d+)\b.*? to (\d+\.\d+)", sentence):
            is_true = (float(moved[3]) > float(moved[2])) == (moved[1] == "rose")
            outcome.expect(is_true, "statement", "the figures move the other way", sentence)
    if passage.kind == "title" and passage.table:
        _check_extreme(passage, outcome)


def _check_extreme(title: Passage, outcome: Outcome) -> None:
    """What a title calls the largest must be the largest bar of its chart."""
    said, rows = title.text.lower(), title.table.rows if title.table else []
    way = re.search(r"\b(loss|lost|gained|gain)\b", said)
    if not (way and re.search(r"\b(most(?! of)|largest)\b", said) and rows and "mul" in rows[0]):
        return
    rows = [row for row in rows if not str(row.get("cause")).startswith("All ")]
    sign = _SIGNS[way[1]]
    firm = [
        row
        for row in rows
        if not row.get("unfinished")
        and (way[1] in ("lost", "gained") or row.get("verdict", way[1]) == way[1])
    ]
    if named(rows, said):
        top, largest = (
            max((sign * mul for mul in column(some, "mul")), default=0)
            for some in (named(firm, said), firm)
        )
        outcome.expect(0 < top == largest, "statement", "the chart has a larger one", title.text)


def check_legible(passages: Sequence[Passage], outcome: Outcome) -> None:
    for passage in passages:
        if garbled := _GARBLED.search(passage.text):
            outcome.fault("garbled", f"it holds “{garbled[0]}”", passage.text)


def check_named(passage: Passage, evidence: Evidence, outcome: Outcome) -> None:
    """A headline or a chart is quoted alone, so it must say who is set against what."""
    keys, said = evidence.question.keys, f"{passage.text} {passage.beside}"
    is_finding = passage.kind == "title" and not _HEDGED.search(passage.text)
    if keys["sex"] in _SEXES and (is_finding or passage.kind == "headline"):
        whom = _SEXES[keys["sex"]] if passage.kind == "headline" else "|".join(_SEXES.values())
        is_named = re.search(whom, said, re.IGNORECASE)
        outcome.expect(is_named, "sex", "the sex is not named", passage.text)
    relative = _RELATIVE if passage.kind == "headline" else _EXPECTED
    if keys["baseline"] != "auto" and relative.search(passage.text):
        used = evidence.record("rolling").get("baseline_years") if evidence.series else None
        names = [keys["baseline"].split("-"), *([[f"{used[0]}", f"{used[-1]}"]] if used else [])]
        is_named_too = any(all(year in said for year in ends) for ends in names)
        holds = is_named_too or "automatic" in said or evidence.is_as_automatic()
        outcome.expect(holds, "baseline", "it is not named", passage.text)


def check_withheld(passages: Sequence[Passage], outcome: Outcome) -> None:
    """Under a doubt, no finding stands before a word of it."""
    for passage in passages:
        for sentence in passage.sentences if passage.kind != "small print" else ():
            so_far = "".join(passage.text.partition(sentence)[:2]) if sentence else ""
            is_bare = _FINDING.search(sentence) and not _HEDGED.search(so_far)
            outcome.expect(not is_bare, "doubt", "a finding is stated in spite of it", sentence)
