import os

import pytest

from core.errors import LifeshockError
from data.options import OpenQuestion
from tests.data.tables.distractors import YEAR, Distracted
from tests.data.tables.layouts import FIGURES, SEXES, YEARS, Layout
from tests.made import LABELS, read_all, report_of

SEEDS = range(int(os.environ.get("FUZZ_ROUNDS", "120")))


@pytest.mark.parametrize("seed", SEEDS)
def test_any_layout_gives_the_same_figures(seed):
    layout = Layout(seed)
    (found,) = read_all(layout.files())
    assert found.years.tolist() == list(YEARS), layout
    for measure, tables in (("deaths", found.deaths), ("population", found.exposure)):
        for sex in SEXES:
            written = [[FIGURES[measure, year, sex, age] for age in LABELS] for year in YEARS]
            assert tables[sex].tolist() == written, layout


def is_right(layout, report):
    """Besides the deaths of the year, only those of a year that a label names may be read."""
    figures = report.figures().query("measure == 'deaths'")
    found = {YEAR: {}, YEAR - 1: {}}
    for row in figures.itertuples():
        found.setdefault(row.year, {}).setdefault(row.sex, []).append(row.value)
    written = {year: {} for year in (YEAR, YEAR - 1)}
    for year, block in ((YEAR, layout.deaths), (YEAR - 1, layout.others)):
        for (sex, _), value in block.items() if year == YEAR or found[year] else ():
            written[year].setdefault(sex, []).append(value)
    is_named = layout.kind == "year" or not found[YEAR - 1]
    return found == written and is_named and set(figures.cause) == {"all"}


def outcome(layout, answers=()):
    """`right`, `wrong`, or `question` if one of the answers that it offers leads to the deaths."""
    options = {"columns": {}}
    for option, text in answers:
        if option == "column":
            options["columns"] |= dict([text.rsplit("=", 1)])
        else:
            options[option] = text if option == "measure" else (*options.get(option, ()), text)
    try:
        return "right" if is_right(layout, report_of(layout.files(), **options)) else "wrong"
    except OpenQuestion as asked:
        offers = [*((asked.option, choice) for choice in asked.choices), *asked.otherwise]
        offers = [(option, text.replace("YYYY", str(YEAR))) for option, text in offers]
        tries = ((*answers, offer) for offer in offers if offer not in answers)
        settles = len(answers) < 2 and any(
            outcome(layout, t) in ("right", "question") for t in tries
        )
        return "question" if settles else "question that nothing settles"
    except LifeshockError as refusal:
        return f"refused: {refusal}"


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_other_figures_are_never_taken_for_the_deaths(seed):
    layout = Distracted(seed)
    assert outcome(layout) in ("right", "question"), layout
