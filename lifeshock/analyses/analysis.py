"""What an analysis is, and how one is run. The table of them is `lifeshock.analyses`."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass

from core.errors import LifeshockError
from core.notes import Note
from core.span import Span
from data.library.catalog import Catalog
from lifeshock.keys.selection import Selection
from lifeshock.results import records
from lifeshock.results.result import Result
from lifeshock.studies.annual import Study
from lifeshock.studies.nearest import kind_of, offers
from lifeshock.studies.years import later_years
from lifeshock.text.choice import UNANSWERED
from lifeshock.text.nearest import naming
from lifeshock.text.words import listed

POPULATION_KEYS = ("country", "sex", "open_group")
YEAR_KEYS = ("baseline", "shock", "trend")
GAP_KEYS = ("against", "against_sex")


@dataclass(frozen=True)
class Analysis:
    """One command, one route of the API and one function of Python."""

    name: str
    summary: str
    answer: Callable[[Study], Result]
    keys: tuple[str, ...]
    """The only keys that reach `answer`."""
    attributes: Mapping[str, str]
    """The main keys of its JSON → their meaning, for the manual and the docstring."""
    example: str
    """A doctest on the bundled sample."""
    prepare: Callable[[Catalog, Selection], Selection] = lambda _, selection: selection
    """Fills in what this analysis has a better default for than `Study`."""

    def study(self, catalog: Catalog, selection: Selection) -> Study:
        return Study(catalog, self.prepare(catalog, selection.only(self.keys)))

    def run(self, catalog: Catalog, selection: Selection, *, is_about_data: bool = False) -> Result:
        """`is_about_data` if files came with this very question, and not with a server."""
        study = self.study(catalog, selection)
        problems = (
            Note.of(problem).changed(text=f"Passed over: {problem}", weight="remark")
            for problem in catalog.problems
        )
        kind, is_of_a_place = kind_of(self.keys), "country" in self.keys
        try:
            with study.explaining() if is_of_a_place else nullcontext():
                result = self._whole(study).noting(*self.passed_over(selection), *problems)
        except LifeshockError as error:
            found = offers(study, kind, self._whole, error) if is_of_a_place else []
            raise naming(error, study.selection, kind, found) from None
        if "shock" in self.keys and not (selection.shock or selection.start or selection.end):
            result = result.noting(*later_years(study.place_data, kind, study.year))
        if is_about_data and (unused := [n for n in result.typed_notes if n.kind == UNANSWERED]):
            raise LifeshockError(unused[0].text)
        return result

    def _whole(self, study: Study) -> Result:
        result = self.answer(study)
        _ = result.record  # it may still refuse
        return result

    def passed_over(self, selection: Selection) -> list[Note]:
        unused = [name for name in selection.chosen if name not in self.keys]
        if not unused:
            return []
        they = "it was" if len(unused) == 1 else "they were"
        text = f"The analysis {self.name} does not use {listed(unused)}, so {they} passed over."
        return [Note("unused keys", text)]


def first_year_record(study: Study) -> records.Record:
    """How the JSON starts where an analysis describes one year."""
    about = records.about(study.place, study.mortality.sex, study.mortality.source)
    return about | records.years(study.baseline, Span.of(study.year))
