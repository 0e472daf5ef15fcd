"""One table of deaths and population, laid out at random as an office might."""

import csv
import io
import random
from itertools import product
from typing import NamedTuple

import xlsxwriter

from tests.made import LABELS, rows


class Language(NamedTuple):
    year: str
    sex: str
    age: str
    deaths: str
    population: str
    female: str
    male: str
    total: str
    infants: str
    group: str
    oldest: str
    title: str
    source: str
    thousands: str


LANGUAGES = [
    Language(*line.split("|"))
    for line in """\
Year|Sex|Age group|Deaths|Population|Females|Males|Total|Under 1 year|{} to {} years|\
100 years and over|by age and sex|Source|,
Jahr|Geschlecht|Altersgruppen|Gestorbene|Bevölkerung|weiblich|männlich|Insgesamt|unter 1 Jahr|\
{} bis {} Jahre|100 Jahre und mehr|nach Alter und Geschlecht|Quelle|.
Année|Sexe|Groupe d'âges|Décès|Population|Femmes|Hommes|Ensemble|Moins de 1 an|{} à {} ans|\
100 ans ou plus|selon l'âge et le sexe|Source|\xa0
Año|Sexo|Edad|Defunciones|Población|Mujeres|Hombres|Total|Menores de 1 año|De {} a {} años|\
100 y más años|por edad y sexo|Fuente|.
Ano|Sexo|Grupo etário|Óbitos|População|Mulheres|Homens|Total|Menos de 1 ano|{} a {} anos|\
100 e mais anos|por idade e sexo|Fonte|.
Anno|Sesso|Classe di età|Decessi|Popolazione|femmine|maschi|totale|0 anni|{}-{} anni|\
100 anni e più|per età e sesso|Fonte|.
Perioden|Geslacht|Leeftijd|Overledenen|Bevolking|Vrouwen|Mannen|Totaal|0 jaar|{}-{} jaar|\
100 jaar of ouder|naar leeftijd en geslacht|Bron|\xa0
år|kön|ålder|Döda|Folkmängd|kvinnor|män|totalt|0 år|{}-{} år|100+ år|efter ålder och kön|Källa|\xa0
år|køn|alder|Døde|Folketal|Kvinder|Mænd|I alt|0 år|{}-{} år|100 år og derover|\
efter alder og køn|Kilde|.
år|kjønn|alder|Døde|Folkemengde|Kvinner|Menn|I alt|0 år|{}-{} år|100 år eller eldre|\
etter alder og kjønn|Kilde|\xa0
Vuosi|Sukupuoli|Ikä|Kuolleet|Väestö|Naiset|Miehet|Yhteensä|0|{} - {}|100 -|\
iän ja sukupuolen mukaan|Lähde|\xa0
Ár|Kyn|Aldur|Dánir|Mannfjöldi|Konur|Karlar|Alls|Á 1. ári|{}-{} ára|100 ára og eldri|\
eftir kyni og aldri|Heimild|.""".splitlines()
]
YEARS, SEXES, MEASURES = (2018, 2019, 2020), ("female", "male"), ("deaths", "population")
FIGURES = {
    (measure, year, sex, age): count
    for year, sex, age, *counts in rows(YEARS)
    for measure, count in zip(MEASURES, counts, strict=True)
}


class Layout:
    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        self.words = rng.choice(LANGUAGES)
        self.is_workbook = rng.random() < 0.5
        self.axes = {"measure": MEASURES, "year": YEARS, "sex": SEXES, "age": tuple(LABELS)}
        for axis in ("sex", "age"):
            if rng.random() < 0.4:
                self.axes[axis] = rng.choice([(None, *self.axes[axis]), (*self.axes[axis], None)])
        if rng.random() < 0.3:
            self.axes["year"] = YEARS[::-1]
        self.apart = rng.choice([None, None, "measure", "measure", "year", "sex"])
        if self.apart == "sex":
            self.axes["sex"] = SEXES
        others = rng.sample(
            [axis for axis in self.axes if axis != self.apart], k=4 - bool(self.apart)
        )
        others.sort(key=lambda axis: axis != "measure")  # it is never a mere label of a row
        count = rng.randrange(self.apart != "measure", len(others))
        self.across, self.down = rng.sample(others[:count], count), others[count:]
        self.has_title, self.has_notes, self.repeats, self.is_marked, self.is_grouped = (
            rng.random() < 0.5 for _ in range(5)
        )
        self.separator = rng.choice(",;\t")

    def __repr__(self):
        return repr({k: v for k, v in vars(self).items() if k not in ("rng", "axes")})

    def files(self):
        parts = [{self.apart: key} for key in self.axes[self.apart]] if self.apart else [{}]
        sheets = {f"Table {n}": self._sheet(fixed) for n, fixed in enumerate(parts, 1)}
        if self.is_workbook:
            return {"export.xlsx": as_workbook(sheets)}
        return {f"{name}.csv": as_text(sheet, self.separator) for name, sheet in sheets.items()}

    def _label(self, axis, key):
        if key is None:
            return self.words.total
        if axis == "year":
            return f"{key}*" if self.is_marked and key == YEARS[-1] else key
        if axis != "age":
            return getattr(self.words, key)
        ends = {"0": self.words.infants, "100+": self.words.oldest}
        return ends.get(key) or self.words.group.format(*key.split("-"))

    def _labels(self, axes):
        """For each row or column, its keys and the labels as written."""
        before = ()
        for keys in product(*(self.axes[axis] for axis in axes)):
            yield (
                dict(zip(axes, keys, strict=True)),
                [
                    self._label(axis, keys[n])
                    if self.repeats or keys[: n + 1] != before[: n + 1]
                    else ""
                    for n, axis in enumerate(axes)
                ],
            )
            before = keys

    def _figure(self, keys):
        sexes, ages = (
            [keys["sex"]] if keys["sex"] else SEXES,
            [keys["age"]] if keys["age"] else LABELS,
        )
        count = sum(FIGURES[keys["measure"], keys["year"], s, x] for s in sexes for x in ages)
        is_text = self.is_grouped and not self.is_workbook
        return f"{count:,}".replace(",", self.words.thousands) if is_text else count

    def _sheet(self, fixed):
        words, columns, sheet = self.words, list(self._labels(self.across)), []
        if self.has_title or fixed:
            measure = self._label("measure", fixed["measure"]) if "measure" in fixed else None
            title = f"{measure or f'{words.deaths}, {words.population}'} {words.title}"
            title += "".join(f", {self._label(*pair)}" for pair in fixed.items() if not measure)
            sheet += [[title], *[[]] * self.rng.randrange(2)]
        stubs, levels = [getattr(words, axis) for axis in self.down], len(self.across)
        for level in range(levels):
            corner = stubs if level == levels - 1 else [""] * len(stubs)
            sheet.append([*corner, *(labels[level] for _, labels in columns)])
        if not levels:
            sheet.append([*stubs, self._label("measure", fixed["measure"])])
        for keys, labels in self._labels(self.down):
            sheet.append([*labels, *(self._figure(fixed | keys | own) for own, _ in columns)])
        if self.has_notes:
            sheet += [[], ["* Provisional figures."], [f"{words.source}: an invented office, 2024"]]
        return sheet


def as_text(sheet, separator):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows(sheet)
    return stream.getvalue()


def as_workbook(sheets):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        for name, sheet in sheets.items():
            page = book.add_worksheet(name)
            for number, row in enumerate(sheet):
                page.write_row(number, 0, row)
    return stream.getvalue()
