"""What the text around a table says about all of it: a measure, a year, a sex or a unit."""

import re
from dataclasses import dataclass
from itertools import pairwise
from pathlib import PurePath

from data.options import CountedAt
from data.tables.labels.ages import age_group
from data.tables.labels.covid import counts_covid_deaths
from data.tables.labels.meanings import Meaning, counted_at, meaning_of, read_phrase
from data.tables.labels.roles import names_role_only
from data.tables.labels.times import Time, time_of
from data.tables.labels.units import without_scale
from data.tables.labels.vocabulary import senses_of, spellings, terms_of
from data.tables.table import Table
from data.tables.tidy import ALL_CAUSES, COVID, AgeGroup, SexLabel

MENTIONS_COVID = "mentions covid"

_MOST_LINES, _LONGEST_FOOTNOTE = 60, 60
_COUNTED = {"value", "both", "population"}
_STATEMENT = re.compile(r"(?:^|(?<= ))((?:[^\W\d]+ )?[^\W\d]+) ?: *([^:]+?)(?= [A-Z]\w+( \w+)?:|$)")
_YEAR = re.compile(r"(?<![\d-])(?:19|20)\d\d(?!\d|[-_]\d\d[-_]\d\d)")
_WHOLE_MEASURES = ("qx", "rates", "exposure", "deaths", "population")


@dataclass(frozen=True)
class Context:
    lines: list[str]
    """The nearest to the figures first; the file's name is the last."""
    is_sheet: bool = False
    footnotes: tuple[str, ...] = ()
    """The short ones that give the unit of a rate."""

    @staticmethod
    def of(table: Table, nearest: list[str]) -> "Context":
        name = re.sub(r" \[.*\]$", "", table.file.name)
        lines = [*nearest, *table.caption.splitlines(), *table.title.splitlines()]
        lines = [line for line in dict.fromkeys(lines) if not _is_credit(line)][:_MOST_LINES]
        stem = PurePath(name).stem
        lines += [*statements(table.footer), *filter(None, [table.sheet]), stem]
        short = (line for line in table.footer.splitlines() if len(line) < _LONGEST_FOOTNOTE)
        units = tuple(line for line in short if (without_scale(line)[1] or 1) < 1)
        return Context(lines, bool(table.sheet), units)

    def measure(self) -> str | None:
        """A line that gives only a unit, such as "per 100,000", turns deaths into rates."""
        named = next((measure for measure in map(_measure, self.lines) if measure), None)
        units = (x for x in self.lines[:-1] if says_rates_only(x) and "deaths" not in senses_of(x))
        return "rates" if named == "deaths" and any(map(_is_only_a_unit, units)) else named

    def line_of_rates(self) -> str:
        """The title or the unit, if it says that the figures are rates and no line says numbers."""
        titles = self.lines[:-1]
        said = [x for x in titles if x == self.measure_line() or _is_only_a_unit(x)]
        rates = [line for line in said if says_rates_only(line)]
        says_numbers = any("value" in senses_of(line) for line in said if line not in rates)
        return next((line for line in rates if without_scale(line)[1] or not says_numbers), "")

    def names_deaths_beside_rates(self) -> bool:
        """As "Deaths and death rates" does, and "Death rates" does not."""
        return any(
            "deaths" in term.senses and "onward" in following.senses and "rates" in senses_of(line)
            for line in self.lines
            for term, following in pairwise(terms_of(line))
        )

    def measure_line(self) -> str:
        return next((line for line in self.lines if _measure(line)), "")

    def sex(self) -> SexLabel | None:
        return next((sex for sex in map(_sex, self.lines) if sex), None)

    def time(self) -> Time | None:
        """A year in a line that is about the table, not about its publication."""
        *lines, name = self.lines
        alone = (meaning.time for line in lines if (meaning := meaning_of(line)))
        titled = (
            _time(line)
            for line in lines
            if senses_of(line) & {*_WHOLE_MEASURES} or _states_a_year(line)
        )
        years = set(_YEAR.findall(name))
        season = re.search(r"(?<!\d)(\d{4})[-_](\d\d)(?![-_]?\d)", name)
        if season and (int(season[1]) + 1) % 100 == int(season[2]) > 12:
            years.add(str(int(season[1]) + 1))
        named = (
            Time(int(min(years)), last_year=int(max(years)) if len(years) > 1 else None)
            if years
            else None
        )
        return next((time for time in (*alone, *titled, named) if time), None)

    def scale(self, measure: str, is_only_measure: bool) -> float:
        """Thousands in a table of several measures are the population's."""
        for line in (*self.lines, *self.footnotes):
            scale, named = read_phrase(line)[0].scale, senses_of(line)
            if scale and (scale < 1) == (measure in ("rates", "qx")):
                is_people = measure in ("population", "exposure")
                if (
                    scale < 1
                    or is_only_measure
                    or is_people
                    or named & set(_WHOLE_MEASURES) == {measure}
                ):
                    return scale
        return 1

    def counted_at(self) -> CountedAt | None:
        return next((day for line in self.lines if (day := counted_at(senses_of(line)))), None)

    def cause(self) -> str | None:
        """`ALL_CAUSES` or `COVID` if the title or the file's name says so, or `MENTIONS_COVID`."""
        *lines, name = self.lines
        titles = [self.measure_line(), *lines[:1], *filter(meaning_of, lines)]
        said = {sense for line in (*titles, name) for sense in senses_of(line)}
        if "all_causes" in said or any(map(_says_all_deaths, titles)):
            return ALL_CAUSES
        # A workbook's name does not speak for a sheet that has a title of its own.
        speaking = titles if self.is_sheet and self.title_of_deaths() else [*titles, name]
        if any(map(counts_covid_deaths, speaking)):
            return COVID
        return MENTIONS_COVID if "covid" in said else None

    def title_of_deaths(self) -> str:
        return next((line for line in self.lines[:-1] if _measure(line) == "deaths"), "")

    def age(self) -> AgeGroup | None:
        """From a line such as "Age class: 5 years", above a sheet for each age."""
        said = (
            re.split("[:,]", line, maxsplit=1) for line in self.lines if _is_statement(line, "age")
        )
        ages = (age_group(parts[1].strip()) for parts in said if len(parts) > 1)
        return next((age for age in ages if age and age.kind != "total"), None)


def statements(text: str) -> list[str]:
    """Those such as "Units: thousands" among notes. The value may stand on the next line."""
    found = []
    for line in re.sub(r":\n(?=[^\n:]*$)", ": ", text, flags=re.MULTILINE).splitlines()[:200]:
        for key, value, _ in _STATEMENT.findall(line[:1000]):
            senses = senses_of(key)
            if senses & {"unit", "place", "region", "date"} and names_role_only(key):
                found.append(f"{key}: {value}")
    return found


def line_meaning(line: str) -> Meaning:
    """What a line with unknown words says all the same."""
    return Meaning(_measure(line), _sex(line), scale=read_phrase(line)[0].scale)


def says_rates_only(line: str) -> bool:
    """As "Number of deaths per 1,000" does, and "Deaths and rates" or "Number, rate" do not."""
    meaning, terms = read_phrase(line)[0], terms_of(line)
    if not (meaning.measure == "rates" or (meaning.scale or 1) < 1):
        return False
    rate = next((at for at, term in enumerate(terms) if term.senses & {"rates", "per"}), len(terms))
    if "rates" not in senses_of(line):
        return not any("onward" in term.senses for term in terms[max(rate - 1, 0) : rate])
    counts = [at for at, term in enumerate(terms) if term.senses & {*_COUNTED, "deaths"}]
    is_listed = any("onward" in term.senses for term in terms[min(counts, default=rate) : rate])
    return not is_listed and not any(term.senses & _COUNTED for term in terms[:rate])


def _is_only_a_unit(line: str) -> bool:
    terms = terms_of(without_scale(line)[0])
    return all(term.senses and "narrowing" not in term.senses for term in terms)


def _says_all_deaths(line: str) -> bool:
    pairs = pairwise(terms_of(line))
    is_said = any(one.text in spellings("all") and "deaths" in other.senses for one, other in pairs)
    return is_said and "covid" not in senses_of(line)


def _is_credit(line: str) -> bool:
    terms = terms_of(line)
    return line.startswith("©") or (
        bool(terms) and "note" in terms[0].senses and not statements(line)
    )


def _is_statement(line: str, *roles: str) -> bool:
    key = re.split("[:,]", line)[0]
    return names_role_only(key) and bool(senses_of(key) & set(roles))


def _states_a_year(line: str) -> bool:
    """As "Period: 2020" and "Year 2020, final figures" do."""
    first, second, *_ = (*terms_of(line), None, None)
    is_labelled = first and second and "year" in first.senses and _YEAR.fullmatch(second.text)
    return bool(is_labelled) or _is_statement(line, "year", "time")


def _measure(line: str) -> str | None:
    """None if it names several."""
    if "deaths" in senses_of(line):
        line = re.sub(r"(?i)(?<![a-z])mx(?![a-z])", "", line)  # there it is Mexico
    meaning, senses = read_phrase(line)[0], senses_of(line)
    if meaning.measure in ("qx", "rates"):
        return meaning.measure
    named = [measure for measure in _WHOLE_MEASURES if measure in senses]
    if named == ["exposure", "population"]:
        return "exposure"
    return named[0] if len(named) == 1 else None


def _sex(line: str) -> SexLabel | None:
    named: list[SexLabel] = [sex for sex in ("female", "male") if sex in senses_of(line)]
    return named[0] if len(named) == 1 else None


def _time(line: str) -> Time | None:
    span = re.search(r"(?<!\d)\d{4}[-–/]\d\d(?![\d/-])", line)
    return (span and time_of(span[0], "year")) or read_phrase(line)[0].time
