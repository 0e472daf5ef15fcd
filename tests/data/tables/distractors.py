"""Deaths in 2020, laid out at random with a block of other figures that could pass for them."""

import random
from itertools import zip_longest

from tests.data.tables.layouts import FIGURES, LANGUAGES, SEXES, as_text, as_workbook
from tests.made import LABELS, days

YEAR = 2020
KNOWN = {
    "mean": [
        *("Five-year average", "Average deaths", "Mean 2015-2019", "Durchschnitt 2016-2019"),
        *("Moyenne", "Deaths: mean of the previous five years"),
    ],
    "rate": ["Death rate per 100,000", "Per 100,000", "% of all deaths", "Taux de mortalité"],
    "year": ["2019", "Deaths 2019", "Previous year", "Deaths in the previous year", "Vorjahr"],
    "subgroup": ["Deaths in hospital", "Of which foreigners", "Care homes", "Avoidable deaths"],
}
UNKNOWN = ["Vrelk", "Osmit darvu", "{deaths} osmit", "Vrelk {year}"]
ARRANGEMENTS = ("stacked", "beside", "sections", "rows", "columns")


def _annual(measure, sex, age):
    return sum(FIGURES[measure, YEAR, own, age] for own in SEXES if sex in (own, "both"))


class Distracted:
    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        self.words = words = rng.choice(LANGUAGES)
        self.is_workbook, self.is_weekly, self.is_first, self.is_turned = (
            rng.random() < 0.5 for _ in range(4)
        )
        self.kind, self.arrangement = rng.choice(list(KNOWN)), rng.choice(ARRANGEMENTS)
        wording = rng.choice(rng.choice([KNOWN[self.kind], UNKNOWN]))
        self.other_name = wording.format(deaths=words.deaths, year=YEAR - (self.kind == "year"))
        names = [words.deaths, words.deaths, f"{words.deaths} {YEAR}", str(YEAR), "Zemrel"]
        is_under_title = self.arrangement in ("stacked", "sections") and self.is_first
        self.name = rng.choice(names + ["", ""] * is_under_title)
        self.sexes = rng.choice([SEXES, ("both",)])
        is_own_table = self.arrangement not in ("rows", "sections")
        self.other_sexes = rng.choice([self.sexes, self.sexes, ("both",)][: 2 + is_own_table])
        self.keys = days(12, days(6)[-1], 7) if self.is_weekly else LABELS
        self.deaths = {(s, key): self._count(s, key) for s in self.sexes for key in self.keys}
        self.others = {(s, key): self._other(s, key) for s in self.other_sexes for key in self.keys}

    def __repr__(self):
        hidden = ("rng", "words", "keys", "deaths", "others")
        return repr({k: v for k, v in vars(self).items() if k not in hidden})

    def files(self):
        sheet = [[f"{self.words.deaths} {self.words.title}, {YEAR}"], [], *self._body()]
        if self.is_workbook:
            return {"export.xlsx": as_workbook({"Table": sheet})}
        return {"export.csv": as_text(sheet, ",")}

    def _count(self, sex, key):
        if self.is_weekly:
            return self.rng.randrange(400, 500) * (1 + (sex == "both"))
        return _annual("deaths", sex, key)

    def _other(self, sex, key):
        count = self._count(sex, key)
        if self.kind == "rate":
            people = 7e6 if self.is_weekly else _annual("population", sex, key)
            return round(1e5 * count / people, 2)
        if self.kind == "mean" and self.is_workbook:
            return round(count * 0.9) + 0.4
        return round(count * (0.2 if self.kind == "subgroup" else self.rng.uniform(0.85, 0.95)))

    def _key(self, key):
        if not self.is_weekly:
            return key
        return f"W{key.isocalendar().week:02}" if self.kind == "year" else str(key)

    def _block(self, figures, is_turned):
        """Its row of headings, and its rows."""
        corner = "Week beginning" if self.is_weekly else self.words.age
        corner = "Week" if self.is_weekly and self.kind == "year" else corner
        rows = [[corner, *map(self._key, self.keys)]]
        for sex in dict.fromkeys(sex for sex, _ in figures):
            label = self.words.total if sex == "both" else getattr(self.words, sex)
            rows.append([label, *(figures[sex, key] for key in self.keys)])
        return rows if is_turned else [list(row) for row in zip(*rows, strict=True)]

    def _body(self):
        is_turned = {"beside": False, "columns": False, "rows": True}.get(
            self.arrangement, self.is_turned
        )
        blocks = [
            (self.name, self._block(self.deaths, is_turned)),
            (self.other_name, self._block(self.others, is_turned)),
        ][:: 1 if self.is_first else -1]
        return getattr(self, f"_{self.arrangement}")(blocks)

    def _stacked(self, blocks):
        return [row for name, rows in blocks for row in ([name], *rows, [])]

    def _beside(self, blocks):
        left, right = ([[name, *[""] * (len(rows[0]) - 1)], *rows] for name, rows in blocks)
        return [[*one, "", *other] for one, other in zip(left, right, strict=True)]

    def _sections(self, blocks):
        heading = blocks[0][1][0]
        return [heading, *(row for name, rows in blocks for row in ([name], *rows[1:]))]

    def _rows(self, blocks):
        heading = blocks[0][1][0]
        if self.sexes == ("both",):
            return [heading, *([name, *rows[1][1:]] for name, rows in blocks)]
        named = (zip_longest([name], rows[1:], fillvalue="") for name, rows in blocks)
        return [["", *heading], *([name, *row] for own in named for name, row in own)]

    def _columns(self, blocks):
        (one, left), (other, right) = blocks
        rows = [[*own, *more[1:]] for own, more in zip(left, right, strict=True)]
        if len(rows[0]) == 3:
            return [[rows[0][0], one, other], *rows[1:]]
        return [["", one, *[""] * (len(left[0]) - 2), other], *rows]
