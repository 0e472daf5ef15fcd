"""A user's age pattern of death rates, from a table."""

from pathlib import Path

from data.files import files_at
from data.grids.sheet import sheets_of
from data.options import ReadOptions
from data.tables.labels import age_group, sex_label
from data.tables.layout import layout_of
from data.tables.numbers import numbers_of
from data.tables.table import table_of


def pattern_text(path: Path) -> str:
    """Read `age, rate` or `age, female, male` into the text that `AgePattern.parse` takes."""
    (file,) = files_at([path])
    sheets = sheets_of(file)
    if not sheets:
        raise file.error("it is empty")
    table = table_of(sheets[0])
    layout = layout_of(table, ReadOptions(measure="rates"))
    by_sex = {heading.sex or "both": column for column, heading in layout.figures.items()}
    columns = (
        [by_sex.get("female"), by_sex.get("male")] if len(by_sex) > 1 else [*by_sex.values()] * 2
    )
    used = [column for column in columns if column is not None]
    one_row_an_age = "sex" not in layout.keys or len(set(map(sex_label, table.column("sex")))) == 1
    if "age" not in layout.keys or len(used) < 2 or not one_row_an_age:
        raise file.error("an age pattern needs the columns age and rate, or age, female and male")
    groups, codes = table.coded(table.cells[:, layout.keys["age"]], age_group, "an age")
    rows = sorted(
        (groups[code].start, female, male)
        for code, (female, male) in zip(codes, numbers_of(table, used, ReadOptions()), strict=True)
        if groups[code].kind not in ("total", "unknown")
    )

    def digits(rate: float) -> str:
        return f"{rate:.9f}".rstrip("0").rstrip(".")

    return ",".join(f"{age}:{digits(female)}/{digits(male)}" for age, female, male in rows)
