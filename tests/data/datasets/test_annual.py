"""One table saved in many ways gives one result; what is ambiguous is refused."""

import gzip
import io
import random
import zipfile
from datetime import date

import numpy as np
import pytest
import xlsxwriter

from components.tabs.data import TEMPLATE
from core import LifeshockError
from core.mortality.ages import ABRIDGED_AGES, age_labels
from data.library.folder import sample
from data.loading import load
from data.options import ReadOptions
from tests.made import HEADINGS, LABELS, LAND, MUL, mul, read, read_all, rows, text

ROWS = rows()
CLEAN = text(ROWS)


def changed(column, change, table=ROWS):
    return [[change(c) if i == column else c for i, c in enumerate(row)] for row in table]


def relabelled(**labels):
    return text(changed(2, lambda age: labels.get(f"a{age.split('-')[0].strip('+')}", age)))


def grouped(mark):
    return changed(4, lambda n: f"{n:,}".replace(",", mark))


def workbook(*sheets):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"default_date_format": "d-mmm"}) as book:
        for name, table in sheets:
            sheet = book.add_worksheet(name)
            for number, row in enumerate(table, 2):
                sheet.write_row(number, 1, row)
    return stream.getvalue()


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def by_year(column):
    return [[*a[1:3], a[column], b[column]] for a, b in zip(ROWS[:44], ROWS[44:], strict=True)]


def by_sex():
    women, men = ([row for row in ROWS if row[1] == sex] for sex in ("female", "male"))
    return [[f[0], f[2], f[3], m[3], f[4], m[4]] for f, m in zip(women, men, strict=True)]


def with_totals():
    blocks = [ROWS[start : start + 22] for start in range(0, 88, 22)]
    ages = [[*b[0][:2], "All ages", *np.sum([r[3:] for r in b], 0)] for b in blocks]
    old = [[*b[0][:2], "85+", *np.sum([r[3:] for r in b[18:]], 0)] for b in blocks]
    return [*ROWS, *ages, *old, *([y, "Total", a, d + e, p + q] for y, a, d, e, p, q in by_sex())]


AS_DATES = {"1-4": date(2024, 1, 4), "5-9": date(2024, 9, 5), "10-14": date(2014, 10, 1)}
SWEDISH = text(
    changed(1, {"female": "Kvinnor", "male": "Män"}.get),
    ["År", "Kön", "Ålder", "Döda", "Folkmängd"],
    ";",
)
SAME = {
    "clean": CLEAN,
    **{f"separator {s!r}": text(ROWS, separator=s) for s in (";", "\t", "|", " ", ", ")},
    **{code: SWEDISH.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "line ends": CLEAN.replace("\n", "\r\n"),
    "sep line": "sep=;\n" + text(ROWS, separator=";"),
    "decimal commas": text(changed(3, lambda n: f"{n},0"), separator=";"),
    **{f"thousands {m!r}": text(grouped(m), separator=";") for m in (",", ".", " ", "\u202f", "'")},
    "title and footer": f"Mortality\nExported:,2021\n\n{CLEAN}\nSource: Office, 2021\nProvisional",
    "empty rows": CLEAN.replace("\n2020", "\n\n,,,,\n2020"),
    "a row of units": text([["", "", "years", "persons", "persons"], *ROWS]),
    "years with a point": text(changed(0, float)),
    "a stray byte": SWEDISH.encode() + b"\n\xff",
    "upper case": CLEAN.upper(),
    "synonyms": text(
        ROWS, ["Calendar year", "Gender", "Age group", "No. of deaths", "Person-years"]
    ),
    "Dx and Ex": text(ROWS, ["Year", "Sex", "x", "Dx", "Ex"]),
    "thousands in the heading": text(
        changed(4, lambda n: n / 1000), [*HEADINGS[:4], "Population (thousands)"]
    ),
    "ages with signs": relabelled(a0="<1", a1="1–4", a100="≥100"),
    "ages in words": relabelled(a0="under 1", a1="1 to 4 years", a100="100 and over"),
    "ages of Eurostat": relabelled(a0="Y_LT1", a1="Y1-4", a100="Y_GE100"),
    "ages as text dates": relabelled(a1="04-Jan", a5="05/09/2024", a10="Oct-14"),
    "first ages only": text(changed(2, lambda age: age.split("-")[0].strip("+"))),
    "totals": text(with_totals()),
    "unsorted": text(random.Random(1).sample(ROWS, len(ROWS))),
    "an extra column": text([[*row, "x"] for row in ROWS], [*HEADINGS, "Infant deaths"]),
    "labels written once": text([row if row[2] == "0" else ["", "", *row[2:]] for row in ROWS]),
    "wide by sex": text(by_sex(), ["Year", "Age", "deaths_f", "deaths_m", "PopFemale", "PopMale"]),
    "two rows of headings": ",,Deaths,,Population,\n"
    + text(by_sex(), ["Year", "Age", *["Women", "Men"] * 2]),
    "a column of measures": text(
        [[*r[:3], HEADINGS[i], r[i]] for r in ROWS for i in (3, 4)],
        [*HEADINGS[:3], "Measure", "Value"],
    ),
    "gz": gzip.compress(CLEAN.encode()),
    "zip": zipped({"in/table.csv": CLEAN, "README.txt": "Hello", "__MACOSX/._t": "x"}),
    "xlsx": workbook(
        ("Notes", [["About"]]), ("Data", [HEADINGS, *changed(2, lambda a: AS_DATES.get(a, a))])
    ),
    "xlsx, a sheet each": workbook(
        *((HEADINGS[i], [["sex", "age", 2019, 2020], *by_year(i)]) for i in (3, 4))
    ),
}


@pytest.mark.parametrize("name", SAME)
def test_the_same_table_gives_the_same_result(name):
    assert mul(read(SAME[name])) == pytest.approx(MUL, abs=1e-9)


@pytest.mark.parametrize("index", [0, 1])
def test_each_sample_table_survives_a_european_spreadsheet(index):
    clean = sample().contents[index].load()
    years = clean.years[-3:]
    table = [
        [year, sex.upper(), label.replace("+", " and over")]
        + [
            f"{t[sex][year - clean.years[0], x]:,.9f}".translate(str.maketrans(",.", ".,"))
            for t in (clean.deaths, clean.exposure)
        ]
        for year in years
        for sex in ("male", "female")
        for x, label in enumerate(age_labels(clean.ages))
    ]
    saved = "Sterbefälle\n\n" + text(
        table[::-1], ["Jahr", "Geschlecht", "Alter", "Gestorbene", "Exposure"], ";"
    )
    found = read(gzip.compress(saved.encode("cp1252")))
    assert found.mortality().tables.e0 == pytest.approx(clean.mortality().tables.e0[-3:], abs=1e-9)


def test_two_wide_files_on_different_grids_meet_on_the_coarser():
    single = [
        [sex, age, *LAND.exposure[sex][11:13, age].astype(int)]
        for sex in LAND.exposure
        for age in range(101)
    ]
    headings = ["sex", "age", 2019, 2020]
    (found,) = read_all(
        {"deaths.csv": text(by_year(3), headings), "population.csv": text(single, headings)}
    )
    assert found.ages.tolist() == ABRIDGED_AGES.tolist()
    assert mul(found) == pytest.approx(MUL)


@pytest.mark.parametrize(("when", "expected"), [("start", 2019), ("end", 2020)])
def test_a_population_at_the_turn_of_the_year_becomes_exposure(when, expected):
    growing = [[*row[:4], row[4] * (row[0] - 2018)] for row in ROWS]
    found = read(text(growing), population_date=when).mortality("female")
    assert found.years[found.has_counts].tolist() == [expected]
    assert found.exposure[found.row(expected), 0] == 1.5 * ROWS[0][4]


def test_a_heading_that_names_the_day_wins_over_the_option():
    found = read(text(ROWS, [*HEADINGS[:4], "Population on 1 January"]), population_date="end")
    assert found.mortality().has_counts.tolist() == [True, False]


def test_unknown_ages_are_spread_and_said():
    found = read(text([*ROWS, [2020, "male", "Unknown", 500, ""]]))
    assert found.deaths["male"][1].sum() == pytest.approx(sum(row[3] for row in ROWS[66:]) + 500)
    assert "unknown age are spread" in " ".join(found.source.notes)


def test_a_total_that_does_not_add_up_is_said():
    found = read(text([*ROWS, [2020, "male", "Total", 99_999, ""]]))
    assert "the total says 99,999" in " ".join((*found.source.notes, *found.source.doubts))


@pytest.mark.parametrize("columns", [("mx",), ("qx", "lx", "dx", "ex")])
def test_rates_or_a_life_table_with_a_population(columns):
    counted = LAND.mortality("male").regrouped(ABRIDGED_AGES)
    table = [
        [
            2008 + y,
            "male",
            label,
            counted.exposure[y, x],
            *(getattr(counted.tables, c)[y, x] for c in columns),
        ]
        for y in (11, 12)
        for x, label in enumerate(LABELS)
    ]
    found = read(text(table, [*HEADINGS[:3], "population", *columns]))
    assert mul(found, "male") == pytest.approx(mul(read(CLEAN), "male"), abs=1e-6)


def test_rates_per_thousand_must_say_so():
    table = [[*row[:3], 1000 * row[3] / row[4], row[4]] for row in ROWS]
    assert mul(read(text(table, [*HEADINGS[:3], "Deaths per 1000", "pop"]))) == pytest.approx(MUL)
    with pytest.raises(LifeshockError, match="per 1,000 or per 100,000"):
        read(text(table, [*HEADINGS[:3], "rate", "pop"]))


def test_columns_can_be_named_by_the_user():
    roles = dict(zip("ABCDE", HEADINGS, strict=True))
    assert mul(read(text(ROWS, list("ABCDE")), columns=roles)) == pytest.approx(MUL)


def test_the_template_reads_once_it_is_filled():
    blank = [line.split(",") for line in TEMPLATE.splitlines()]
    found = read(text([[*row[:4], 10, 1000] for row in blank[1:]], blank[0]))
    assert (found.place.name, found.ages[-1], len(found.sexes)) == ("My place", 95, 3)


def test_a_missing_row_leaves_that_year_without_a_result():
    with pytest.raises(LifeshockError, match=r"no deaths at ages 5 for 2020"):
        mul(read(text([row for row in ROWS if row[::2][:2] != [2020, "5-9"]])))


def with_cell(row, column, value):
    return text(
        [
            [value if (r, c) == (row, column) else v for c, v in enumerate(cells)]
            for r, cells in enumerate(ROWS)
        ]
    )


REFUSED = {
    r"row 5: 'abc' under 'deaths' is not a number": with_cell(3, 3, "abc"),
    r"row 5: a value is negative": with_cell(3, 3, -4),
    r"row 5: 'teens' is not an age": with_cell(3, 2, "teens"),
    r"row 5: 'x' is not a sex": with_cell(3, 1, "x"),
    r"row 5: '20x9' is not a year": with_cell(3, 0, "20x9"),
    r"row 5: an empty cell is not a year": with_cell(3, 0, ""),
    r"row 5: it has 6 values under 5 headings": with_cell(3, 4, "1,234"),
    r"row 5: '1.234' under 'deaths' may hold a decimal mark": with_cell(3, 3, "1.234"),
    r"row 90: it repeats .* of row 2": text([*ROWS, ROWS[0]]),
    r"differ under 'basis'": text([[*r, c] for r in ROWS for c in "AB"], [*HEADINGS, "basis"]),
    r"ages start at 20": text([row for row in ROWS if row[2] in LABELS[5:]]),
    r"no age group starts at 10": text([row for row in ROWS if row[2] != "10-14"]),
    r"end at 99 with no open group": text([row for row in ROWS if row[2] != "100+"]),
    r"coded 0 and 1": text(changed(1, lambda sex: int(sex == "male"))),
    r"not thousands": text(changed(4, lambda n: n // 1000 + 1)),
    r"no column is known to hold years": text([row[1:] for row in ROWS[:44]], HEADINGS[1:]),
    r"what the figures are": text(by_year(3), ["sex", "age", 2019, 2020]),
    r"it is not a table": "<!DOCTYPE html><p>Log in",
    r"no row of headings": "Some words",
    r"too large to read": workbook(("Far", [[1], *[[]] * 100_000, [None] * 16_000 + [1]])),
    r"damaged": gzip.compress(CLEAN.encode())[:200],
}


@pytest.mark.parametrize("reason", REFUSED)
def test_refusals_name_the_file_the_row_and_the_cause(reason):
    with pytest.raises(LifeshockError, match=rf"^table\.csv.*{reason}"):
        read(REFUSED[reason])


def test_the_folders_of_a_place_s_years_make_one_table(tmp_path):
    for year in (2019, 2020):
        (tmp_path / str(year)).mkdir()
        (tmp_path / str(year) / "t.csv").write_text(text([row for row in ROWS if row[0] == year]))
    (found,) = load(tmp_path, options=ReadOptions(place="Testland"))
    assert found.years.tolist() == [2019, 2020]


def test_a_place_that_is_named_after_its_file_is_the_same_next_year():
    assert read(text(ROWS), "town_2019-2020 (1).csv").place.name == "town"
    rivals = read_all({f"town ({n}).csv": text(ROWS) for n in (1, 2)})
    assert [found.place.name for found in rivals] == ["town (1)", "town (2)"]
