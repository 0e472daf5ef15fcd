"""Rows that are left out because nobody died, true gaps, and stray years, on invented figures."""

from datetime import date

import numpy as np
import pytest

from tests.made import days, read, read_all, text

DAYS = days(400, date(2019, 1, 1))


def drawn(level, length=400):
    return np.random.default_rng(7).poisson(level, length)


def listed(counts, dates=DAYS, *labels):
    return [[*labels, day, n] for day, n in zip(dates, counts, strict=False) if n]


def totals(series):
    return series.of("both").sum(axis=-1).tolist()


def by_place(table, *headings):
    found = read_all({"t.csv": text(table, ["region", *headings, "date", "deaths"])})
    return {series.place.name: series for series in found}


@pytest.mark.parametrize("level", [0.03, 0.14, 0.5, 2, 5])
def test_days_without_a_row_are_0_at_any_density(level):
    counts = np.trim_zeros(drawn(level))
    found = read(text(listed(counts), ["date", "deaths"]), counts="new")
    assert (found.step, totals(found)) == ("day", counts.tolist())
    assert "absent rows" in [note.kind for note in found.source.notes]


@pytest.mark.parametrize(
    ("step", "labels"),
    [
        ("week", days(52, date(2019, 1, 6), 7)),
        ("week", [f"2019-W{n:02}" for n in range(1, 53)]),
        ("month", [f"{2015 + n // 12}-{n % 12 + 1:02}" for n in range(52)]),
        ("month", [date(2015 + n // 12, n % 12 + 1, 1) for n in range(52)]),
    ],
)
def test_and_so_are_weeks_and_months(step, labels):
    counts = np.trim_zeros(drawn(0.4, 52))
    found = read(text(listed(counts, labels), ["date", "deaths"]), counts="new")
    assert (found.step, totals(found)) == (step, counts.tolist())


def test_a_month_without_rows_is_a_gap_where_a_day_would_not_be():
    counts = drawn(3) + (np.arange(400) % 399 == 0)
    counts[100:130] = 0
    found = np.array(totals(read(text(listed(counts), ["date", "deaths"]))))
    assert np.flatnonzero(np.isnan(found)).tolist() == list(range(100, 130))


def test_each_place_reaches_over_the_file_and_a_true_gap_is_everyone_s():
    counts = {"Bigton": drawn(60), "Midham": drawn(1), "Tinyford": np.arange(400) == 77}
    counts = {name: own.astype(int) for name, own in counts.items()}
    table = [row for name, own in counts.items() for row in listed(own, DAYS, name)]
    lacking = {("Bigton", DAYS[11]), *((name, DAYS[200]) for name in counts)}
    found = by_place([row for row in table if tuple(row[:2]) not in lacking])
    for name, own in counts.items():
        expected = own.astype(float)
        expected[[11, 200] if name == "Bigton" else 200] = np.nan
        assert totals(found[name]) == pytest.approx(expected, nan_ok=True)


def test_a_small_place_may_lack_a_whole_age_group():
    levels = {"0-14": 0.02, "15-64": 2, "65+": 6}
    table = [row for age, n in levels.items() for row in listed(drawn(n), DAYS, "Bigton", age)]
    table += listed(drawn(0.05), DAYS, "Tinyford", "65+")
    found = by_place(table, "age")
    assert found["Tinyford"].of("both").sum(axis=0).tolist() == [0, 0, drawn(0.05).sum()]
    assert totals(found["Bigton"]) == sum(map(drawn, levels.values())).tolist()


def test_a_file_that_writes_its_zeros_has_gaps():
    table = [["Bigton", day, n % 3] for n, day in enumerate(DAYS)]
    found = by_place([*table, *listed([1, 2, 0, 1] * 100, DAYS, "Midham")])
    assert np.isnan(totals(found["Midham"])).sum() == 100


@pytest.mark.parametrize(
    ("labels", "at", "typed"),
    [
        (days(150, date(2018, 1, 7), 7), 117, "2002"),
        (days(150, date(2018, 1, 7), 7), 149, "2030"),
        (days(150, date(2020, 1, 1)), 40, "2002"),
        (days(150, date(2020, 1, 1)), 40, "2021"),
        ([f"2020-W{n:02}" for n in range(1, 53)], 20, "2002"),
        ([f"2020-{n:02}" for n in range(1, 13)], 5, "2010"),
    ],
)
def test_a_mistyped_year_is_named_by_its_row(labels, at, typed):
    labels = [typed + str(label)[4:] if n == at else label for n, label in enumerate(labels)]
    with pytest.raises(ValueError, match=f"row {at + 2}: its year {typed} .* may stand for 2020"):
        read(text(listed(drawn(300), labels), ["date", "deaths"]))


def test_a_first_date_that_is_out_of_step_is_the_one_named():
    with pytest.raises(ValueError, match="row 2: this date is out of step"):
        read(text(listed(drawn(300), [date(2019, 12, 22), *days(9, step=7)]), ["date", "deaths"]))
