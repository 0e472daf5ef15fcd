"""A user's age pattern of death rates, from a table."""

from dataclasses import replace
from pathlib import Path

from data.files.inputs import files_at
from data.grids.reading import grids_of
from data.options import FileOptions
from data.sources import OWN
from data.tables.layout.dimensions import layout_of
from data.tables.locate.finding import tables_in
from data.tables.rows.tidying import tidy_rows
from data.tables.tidy import SexLabel

_OF_NO_YEAR = FileOptions(measure="rates", year=("2000",), firm=frozenset(["measure", "year"]))


def pattern_text(path: Path) -> str:
    """Read `age, rate` or `age, female, male` into the text that `AgePattern.parse` takes."""
    (file,) = files_at([path])
    grids = grids_of(file)
    if not grids:
        raise file.error("it is empty")
    needs = file.error("an age pattern needs the columns age and rate, or age, female and male")
    layout = layout_of(replace(tables_in(grids[0])[0], title="", caption=""), _OF_NO_YEAR)
    if not any(dimension.role == "age" for dimension in layout.dimensions):
        raise needs
    rows = tidy_rows(layout, _OF_NO_YEAR, OWN).rows
    rates: dict[int, dict[SexLabel, float]] = {}
    for at, rate in enumerate(rows.value.tolist()):
        if rows.age[at].kind not in ("total", "unknown"):
            by_sex = rates.setdefault(rows.age[at].start, {})
            if rows.sex[at] in by_sex:
                raise needs
            by_sex[rows.sex[at]] = rate

    def digits(by_sex: dict[SexLabel, float], sex: SexLabel) -> str:
        if sex not in by_sex and len(by_sex) > 1:
            raise needs
        return f"{by_sex.get(sex, *list(by_sex.values())[:1]):.9f}".rstrip("0").rstrip(".")

    return ",".join(
        f"{age}:{digits(by_sex, 'female')}/{digits(by_sex, 'male')}"
        for age, by_sex in sorted(rates.items())
    )
