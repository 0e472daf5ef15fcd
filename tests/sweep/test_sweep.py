import re
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import islice

import pytest

from callbacks import api
from lifeshock.analyses import ANALYSES
from lifeshock.charts import shock as charts
from lifeshock.text import headline, words
from tools.sweep.claims import claims
from tools.sweep.doors import PAGES
from tools.sweep.outcome import Outcome
from tools.sweep.questions import Question, questions
from tools.sweep.run import examined
from tools.sweep.shelves import SHELVES
from tools.sweep.wording import check_numbers

SEED, COUNT, SHARDS = 1, 500, 4
AT_LEAST = {
    "answers": 85,
    "refusals": 5,
    "briefings": 85,
    "numbers": 2500,
    "directions": 1000,
    "statement": 300,
    "sex": 40,
    "baseline": 20,
    "peak": 5,
    "dates": 10,
    "doubt": 10,
    ".html": 5,
}
"""What each shard must really have checked."""
ITALY = Question.parse("annual/shock?country=ITA&sex=male&shock=2020&baseline=auto")


@cache
def asked():
    """By place, so that a shard works out few histories."""
    return sorted(islice(questions(SEED), COUNT), key=lambda question: question.keys["country"])


@pytest.mark.reference
def test_the_selections_are_distinct_and_mixed():
    assert len({(q.shelf, *sorted(q.keys.items())) for q in asked()}) == COUNT
    assert {q.analysis for q in asked()} == ANALYSES.keys() == PAGES.keys()
    assert {q.shelf for q in asked()} == SHELVES.keys()
    assert len({q.keys["country"] for q in asked()}) > 50
    assert {"wmd", "jhu", "days", "ages", "eurostat"} <= {q.keys.get("series") for q in asked()}
    kinds = {
        "one sex": lambda q: q.keys["sex"] != "both",
        "chosen baseline": lambda q: q.keys["baseline"] != "auto",
        "dates": lambda q: "start" in q.keys,
        "before 1900": lambda q: q.years[0] < 1900,
        "over ten years": lambda q: len(q.years) > 10,
        "from 2025": lambda q: q.years[0] >= 2025,
        "Iceland": lambda q: q.keys["country"] == "ISL",
    }
    assert [name for name, holds in kinds.items() if sum(map(holds, asked())) < 5] == []


@pytest.mark.reference
@pytest.mark.parametrize("shard", range(SHARDS))
def test_the_doors_agree_and_every_sentence_is_true(shard):
    size = COUNT // SHARDS
    outcomes = [one.outcome for one in examined(asked()[shard * size :][:size])]
    faults = [str(fault) for outcome in outcomes for fault in outcome.faults]
    assert not faults, "\n".join(faults)
    counts = sum((outcome.counts for outcome in outcomes), Counter())
    assert {name: counts[name] for name, least in AT_LEAST.items() if counts[name] < least} == {}


@pytest.mark.reference
def test_selections_that_few_seeds_draw():
    rare = [
        # The trend reaches the year that is described, but not the last of the span.
        "annual/averages?country=NLD&sex=male&shock=2012-2023&baseline=2007-2011&trend=1",
        # The reported deaths sum to less than zero.
        "pandemic/rolling?country=ISL&series=jhu&sex=male&shock=2023-2025&baseline=auto",
        # 19.47 fewer deaths must not be rounded twice.
        "recent/rolling?country=ISL&series=eurostat&sex=male&shock=2019&baseline=auto&window=14",
    ]
    outcomes = [one.outcome for one in examined(map(Question.parse, rare))]
    assert [str(fault) for outcome in outcomes for fault in outcome.faults] == []
    assert all(outcome.counts["answers"] for outcome in outcomes)


def one_digit(patch):
    patch.setattr(headline, "rough", lambda count, digits=3: words.rough(count, 1))


def wrong_way(patch):
    lived = headline._lived
    patch.setattr(headline, "_lived", lambda mul, *more: lived(-mul, *more))


def sex_ignored(patch):
    selection = api.selection_asked
    patch.setattr(api, "selection_asked", lambda: selection().changed(sex="both"))


def overflow(patch):
    patch.setattr(charts, "by_age", lambda *_, **__: 10.0**400)


@pytest.mark.reference
@pytest.mark.parametrize(
    ("plant", "kinds"),
    [
        (lambda patch: None, set()),
        (one_digit, {"number"}),
        (wrong_way, {"direction"}),
        (sex_ignored, {"agreement"}),
        (overflow, {"raised"}),
    ],
)
def test_a_planted_fault_is_caught(plant, kinds, monkeypatch):
    plant(monkeypatch)
    (examination,) = examined([ITALY])
    assert {fault.kind for fault in examination.outcome.faults} == kinds


@pytest.mark.reference
def test_a_wrong_number_seldom_passes_as_another_figure():
    weeks = Question.parse(
        "pandemic/rolling?country=BEL&series=wmd&sex=both&shock=2020&baseline=auto"
    )
    caught = []
    for one in examined([ITALY, weeks]):
        for passage in (passage for passage in one.read["briefing"] if passage.kind == "prose"):
            for claim in claims(passage.text):
                wrong = re.sub(
                    r"[1-9]", lambda digit: str(int(digit[0]) % 9 + 1), claim.text, count=1
                )
                text = re.sub(rf"(?<![\d.,]){claim.text}(?!\d)", wrong, passage.text)
                outcome = Outcome(one.question)
                check_numbers(replace(passage, text=text), one.evidence, outcome)
                caught.append(bool(outcome.faults))
    assert len(caught) > 25
    assert sum(caught) >= 0.95 * len(caught)


@pytest.mark.parametrize(
    ("sentence", "value", "leeway", "unit", "word"),
    [
        ("About 200,000 years of life were lost.", 200_000, 5000, "yll", "lost"),
        ("About 1.4 million years of life were gained.", 1.4e6, 50_000, "yll", "gained"),
        ("In the week to 3 May 2020 they lived 0.40 years longer.", 0.4, 0.005, "years", "longer"),
        ("At ages 60–69, e0 fell by 2.1 years.", 2.1, 0.05, "years", "fell"),
        ("Deaths from COVID-19 were 20 % above those of 2015–2019.", 0.2, 0.005, "share", "above"),
    ],
)
def test_a_number_is_read_with_its_rounding_unit_and_direction(sentence, value, leeway, unit, word):
    (claim,) = claims(sentence)
    assert (claim.value, claim.leeway) == pytest.approx((value, leeway))
    assert (claim.units[0], claim.direction.word) == (unit, word)
