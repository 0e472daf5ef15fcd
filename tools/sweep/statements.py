"""What a sentence asserts without a number, and what it must not leave unsaid."""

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
_SIGNS = {"loss": 1, "lost": 1, "gain": -1, "gained": -1, "older": 1, "younger": -1}


def _verdict(record: Json, word: str) -> bool:
    verdict = record.get("verdict") or record.get("peak_verdict")
    mul = record.get("automatic_mul") or record.get("peak_mul") or 0
    return bool(verdict == word and mul * _SIGNS[word] > 0)


def _structure(record: Json) -> float:
    return next((r["from_structure"] for r in record.get("rows", []) if r["measure"] == "e0"), 0)


_STATEMENTS: list[tuple[str, str, Callable[[Json, re.Match[str]], object]]] = [
    # The analysis that it is about, if not the headline's own; the words; whether they are true.
    ("", r"(?:That is an?|A clear) (loss|gain)", lambda r, m: _verdict(r, m[1])),
    ("shock", r"\d cannot be told from", lambda r, m: r.get("verdict") == "ordinary"),
    ("shock", r"(?<!\()[Pp]robably an? (loss|gain)", lambda r, m: r.get("leaning") == m[1]),
    (
        "shock",
        r"in (\d{4}) \(probably an? (loss|gain)",
        lambda r, m: any(
            (y["shock"], y["leaning"]) == (int(m[1]), m[2]) for y in r.get("years", [])
        ),
    ),
    (
        "shock",
        r"MUL is (above|below) the fall",
        lambda r, m: (r.get("mul", 0) > r.get("mul_stationary", 0)) == (m[1] == "above"),
    ),
    ("rolling", r"There was no peak", lambda r, m: r.get("peak_verdict") == "ordinary"),
    (
        "rolling",
        r"(?:At the peak, in|peaked at) .*",
        lambda r, m: (
            r.get("peak_verdict") == "loss"
            and {r["peak_date"], r["peak_date"][:7]} & times_in(m[0])
        ),
    ),
    (
        "rolling",
        r"^In (\d{4})(?:–(\d{4}))? there were \D*[\d,.]+[\w ]* deaths[\w ]*, ",
        lambda r, m: r.get("total_days", 0) > _DAYS * (int(m[2] or m[1]) - int(m[1]) + 1),
    ),
    (
        "recovery",
        r"was back at its level of \d{4}.*? in (\d{4})",
        lambda r, m: r.get("back_at_old_e0") == int(m[1]),
    ),
    (
        "recovery",
        r"mortality was back within the ordinary band in (\d{4})",
        lambda r, m: r.get("back_in_band") == int(m[1]),
    ),
    (
        "averages",
        r"life table's population grew (older|younger)",
        lambda r, m: _structure(r) * _SIGNS[m[1]] > 0,
    ),
]


def check_statements(passage: Passage, evidence: Evidence, outcome: Outcome) -> None:
    is_automatic = "automatic" in f"{passage.text} {passage.beside}"
    for sentence in passage.sentences:
        for analysis, words, holds in _STATEMENTS:
            if said := re.search(words, sentence):
                name = analysis or evidence.main
                is_true = holds(evidence.record(name), said) or (
                    is_automatic and holds(evidence.record(name, **AUTOMATIC), said)
                )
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
    if not (way and re.search(r"\b(most|largest)\b", said) and rows and "mul" in rows[0]):
        return
    rows = [row for row in rows if not str(row.get("cause")).startswith("All ")]
    sign, verdict = _SIGNS[way[1]], "loss" if _SIGNS[way[1]] > 0 else "gain"
    firm = [
        row for row in rows if row.get("verdict", verdict) == verdict and not row.get("unfinished")
    ]
    if singled := column(named(firm, said), "mul"):
        top, largest = (max(sign * mul for mul in muls) for muls in (singled, column(firm, "mul")))
        outcome.expect(0 < top == largest, "statement", "the chart has a larger one", title.text)


def check_legible(passages: Sequence[Passage], outcome: Outcome) -> None:
    for passage in passages:
        if garbled := _GARBLED.search(passage.text):
            outcome.fault("garbled", f"it holds “{garbled[0]}”", passage.text)


def check_named(passage: Passage, evidence: Evidence, outcome: Outcome) -> None:
    """A headline or a chart is quoted alone, so it must say who is set against what."""
    keys, said = evidence.question.keys, f"{passage.text} {passage.beside}"
    if keys["sex"] in _SEXES and passage.kind in ("headline", "title"):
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
    """Under a doubt, no finding stands without a word of it."""
    for passage in passages:
        for sentence in passage.sentences if passage.kind != "small print" else ():
            is_bare = _FINDING.search(sentence) and not _HEDGED.search(sentence)
            outcome.expect(not is_bare, "doubt", "a finding is stated in spite of it", sentence)
