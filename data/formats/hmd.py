"""The Human Mortality Database's text files: deaths, exposures, populations, rates, life tables."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from core.provenance import Place, Source
from core.types import Array, Ints, Sex
from data.files.inputs import InputFile
from data.files.text import decode
from data.formats.format import FileFormat
from data.options import Measure, ReadOptions
from data.places.names import iso3_of, place_of
from data.sources import HMD, OWN
from data.tables.tidy import AgeTable, is_absurd

_HEADER = re.compile(
    r"^ *((?:PopName +)?(?:Year|Cohort) +(?:Age +)?(?:Cohort +)?(?:Female|mx) .*)$", re.M | re.I
)
_MEASURES: tuple[tuple[str, Measure], ...] = (
    (r"death rates|life table|ltper|mx_", "rates"),
    (r"exposure", "exposure"),
    (r"deaths", "deaths"),
    (r"population", "population"),
)
_SEX_COLUMNS: dict[str, Sex] = {"female": "female", "male": "male", "total": "both"}
_SIGNED = re.compile(
    r"Human Mortality Database|\bHMD\b|Methods Protocol|\bMPv\d"
    r"|Last modified: \d\d[ -][A-Z][a-z]{2}"
)
_OTHER_DATABASE = re.compile(r"\b(?!HMD\b)[A-Z]{1,3}MDB?\b|(?<!Human) Mortality Database")
_AGE = re.compile(r"(\d{1,3})(?:-(\d{1,3})|(\+))?")


def _fits(file: InputFile, head: str) -> bool:
    return _HEADER.search(head[:2000]) is not None


@dataclass(frozen=True)
class _Layout:
    file: InputFile
    title: str
    columns: list[str]
    body: bytes
    first_row: int

    def row_number(self, position: int) -> int:
        filled = [i for i, line in enumerate(self.body.split(b"\n")) if line.strip()]
        return self.first_row + filled[position]


def read(file: InputFile, options: ReadOptions) -> list[AgeTable]:
    layout = _layout(file)
    measure = _measure(layout, options)
    sexes = _value_columns(layout)
    frame = _frame(layout, list(sexes))
    parts, source = [], _source(layout)
    for place, rows in _places(layout, frame, options):
        ages, years, cells = _grid(layout, rows, "-")
        values = {sex: cells(rows[column].to_numpy()) for column, sex in sexes.items()}
        part = AgeTable(file.name, place, source, measure, ages, years, values, folder=file.folder)
        if measure == "population":
            _, _, cells = _grid(layout, rows, "+")
            old = {sex: cells(rows[column].to_numpy()) for column, sex in sexes.items()}
            part = replace(part, counted_at="start", on_old_territory=old)
        parts.append(part)
    return parts


def _layout(file: InputFile) -> _Layout:
    content = file.read()
    if not content.isascii() or b"\0" in content[:100] or b"\n" not in content[:2000]:
        content = decode(content).encode()
    head = content[:4000].decode("latin-1")
    header = _HEADER.search(head)
    if header is None:
        raise file.unknown("it has no line of headings such as 'Year Age Female Male Total'")
    title = decode(content[: header.start()]).strip()
    first_row = head.count("\n", 0, header.end()) + 2
    names = header[1].lower().split()
    columns = [
        f"{name}{i}" if name in names[:i] else name for i, name in enumerate(names)
    ]  # lx, Lx
    return _Layout(file, title, columns, content[header.end() + 1 :], first_row)


def _source(layout: _Layout) -> Source:
    """Other databases copy the layout, but not the HMD's line about its methods or its date."""
    is_signed = _SIGNED.search(layout.title) and not _OTHER_DATABASE.search(layout.title)
    return HMD if is_signed else OWN


def _measure(layout: _Layout, options: ReadOptions) -> Measure:
    file, title = layout.file, layout.title.lower()
    by_cohort = "cohort" in layout.columns or "cohort" in title or re.match(r".*\bc[EM]", file.name)
    if by_cohort or "age" not in layout.columns:
        raise file.unknown("it holds no period deaths, exposures or rates by age")
    if re.search(r"\dx(5|10)", f"{title} {file.name}"):
        raise file.unknown("it pools several years; use the 1x1 or 5x1 file")
    if "mx" in layout.columns:
        return "rates"
    for text in (title.replace("total population", ""), file.name.lower()):
        for pattern, measure in _MEASURES:
            if re.search(pattern, text.replace("civilian population", "")):
                return measure
    if options.measure is None:
        raise file.error(
            "neither its title nor its name says what it holds: "
            "put Deaths, Exposures, Population or Mx_ in its name"
        )
    return options.measure


def _value_columns(layout: _Layout) -> dict[str, Sex]:
    if "mx" not in layout.columns:
        return {name: sex for name, sex in _SEX_COLUMNS.items() if name in layout.columns}
    hint = f"{layout.title} {layout.file.name}".lower()
    if re.search(r"females|fltper", hint):
        return {"mx": "female"}
    return {"mx": "male" if re.search(r"males|mltper", hint) else "both"}


def _frame(layout: _Layout, numbers: list[str]) -> pd.DataFrame:
    file = layout.file
    file.check_rows(layout.body.count(b"\n"))
    types = dict.fromkeys(layout.columns, "category") | dict.fromkeys(numbers, "float64")
    unused = set(layout.columns) - {"popname", "year", "age", *numbers}
    try:
        frame = pd.read_csv(
            io.BytesIO(layout.body),
            sep=r"\s+",
            header=None,
            names=layout.columns,
            dtype=types | dict.fromkeys(unused, "float64"),
            na_values=["."],
            keep_default_na=False,
            quoting=3,
        )
    except ValueError:
        raise _first_bad_line(layout) from None
    if frame.empty or not isinstance(frame.index, pd.RangeIndex):
        raise _first_bad_line(layout)
    values = frame[numbers].to_numpy()
    if (bad := ((values < 0) | is_absurd(values)).any(axis=-1)).any():
        row = layout.row_number(int(bad.argmax()))
        raise file.error("a value is negative or out of all range: correct it", row)
    return frame


def _first_bad_line(layout: _Layout) -> Exception:
    first_number = layout.columns.index("age") + 1
    for row, line in enumerate(layout.body.decode(errors="replace").split("\n"), layout.first_row):
        cells = line.split()
        if cells and len(cells) != len(layout.columns):
            problem = f"it has {len(cells)} values, not {len(layout.columns)}"
            return layout.file.error(f"{problem}: correct it or download the file again", row)
        for cell in cells[first_number:]:
            if not re.fullmatch(r"\.|-?[0-9]*\.?[0-9]+", cell):
                return layout.file.error(f"{cell[:20]!r} is not a number: correct it", row)
    return layout.file.error("it has no readable rows under its headings: download it again")


def _places(
    layout: _Layout, frame: pd.DataFrame, options: ReadOptions
) -> Iterator[tuple[Place | None, pd.DataFrame]]:
    if "popname" in frame:
        for code, rows in frame.groupby("popname", observed=True):
            yield place_of(str(code)), rows
        return
    stem = layout.file.name.split(".")[0]
    folder = re.search(r"([A-Z_]{3,7})(?:[\\/]STATS)?$", layout.file.folder)
    for code in (stem, folder[1] if folder else ""):
        place = place_of(code)
        is_code = re.fullmatch(r"[A-Z_]{3,7}", code) and (place.iso3 or place.parent)
        if is_code and (code is stem or not layout.title):
            yield replace(place, code=code), frame
            return
    yield _titled_place(layout.title) or (place_of(options.place) if options.place else None), frame


def _titled_place(title: str) -> Place | None:
    line = next((line for line in title.splitlines() if "," in line), "")
    name = re.split(r",\s*(?:Death|Exposure|Population size|Life table)", line, flags=re.I)[0]
    name = re.sub(r",\s*total.*", "", name, flags=re.I).strip()
    name = re.sub(r",\s*civilian.*", " (civilians)", name, flags=re.I)
    if not name:
        return None
    own_codes = {"DEU": "DEUTNP", "FRA": "FRATNP", "GBR": "GBR_NP", "NZL": "NZL_NP"}
    return place_of(own_codes.get(iso3_of(name), name))


@dataclass(frozen=True)
class _Cells:
    shape: tuple[int, int]
    index: Ints
    kept: Ints

    def __call__(self, values: Array) -> Array:
        table = np.full(self.shape[0] * self.shape[1], np.nan)
        table[self.index] = values[self.kept]
        return table.reshape(self.shape)


def _grid(layout: _Layout, rows: pd.DataFrame, other_side: str) -> tuple[Ints, Ints, _Cells]:
    """At a change of territory `1914-` is the old one and `1914+` the new; one is left out."""

    def fail(position: int, problem: str) -> Exception:
        return layout.file.error(problem, layout.row_number(int(rows.index[position])))

    def parsed(column: str, pattern: re.Pattern[str]) -> tuple[list[re.Match[str]], Ints]:
        cells = rows[column].array
        codes = np.asarray(cells.codes, dtype=np.int64)
        used = np.bincount(codes + 1) > 0
        matches = []
        for code, label in enumerate([".", *map(str, cells.categories)][: len(used)]):
            if used[code]:
                if (match := pattern.fullmatch(label)) is None:
                    position = int((codes + 1 == code).argmax())
                    raise fail(position, f"{label[:20]!r} is no {column}: correct it")
                matches.append(match)
        return matches, (np.cumsum(used) - 1)[codes + 1]

    year_labels, year_codes = parsed("year", re.compile(r"([12]\d{3})([-+]?)"))
    age_labels, age_codes = parsed("age", _AGE)
    groups = sorted((int(m[1]), None if m[3] else int(m[2] or m[1]) + 1) for m in age_labels)
    ages = np.array([start for start, _ in groups])
    for (start, end), following in zip(groups, [*ages[1:].tolist(), None], strict=True):
        if end != following:
            problem = f"no group follows on from age {start}"
            raise layout.file.error(f"{problem}: the ages must run on to an open group")
    kept = np.flatnonzero(np.array([m[2] != other_side for m in year_labels])[year_codes])
    years, year_rows = np.unique([int(m[1]) for m in year_labels], return_inverse=True)
    age_columns = np.searchsorted(ages, [int(m[1]) for m in age_labels])
    index = (year_rows[year_codes] * len(ages) + age_columns[age_codes])[kept]
    counts = np.bincount(index, minlength=len(years) * len(ages))
    if counts.max() > 1:
        position = int(kept[np.flatnonzero(index == counts.argmax())[1]])
        raise fail(position, "this year and age appear twice: remove one")
    if counts.min() == 0:
        year, age = divmod(int(counts.argmin()), len(ages))
        problem = f"{years[year]} lacks age {ages[age]}"
        raise layout.file.error(f"{problem}: the file may be cut short, so download it again")
    return ages, years, _Cells((len(years), len(ages)), index, kept)


FORMAT = FileFormat("Human Mortality Database layout", _fits, read)
