"""The sample, the library and `--data` together, kept up to date."""

from collections.abc import Sequence

from core.errors import LifeshockError
from core.notes import Note
from data.files.inputs import InputFile, files_at
from data.library.catalog import Catalog
from data.library.entries import LibraryEntry, entry_of
from data.library.folder import Library, sample
from data.settings import Settings


def _check_each_can_answer(files: Sequence[InputFile], given: LibraryEntry) -> None:
    """Or other data would answer in the place of a file that was given to be used."""
    by_file = (
        [info for info in given.contents if file.name in info.source.name.split("; ")]
        for file in files
        if not file.found
    )
    for own in (given.contents, *by_file):
        if own and all(info.kind == "annual" and not info.years for info in own):
            places = f"None of the {len(own)} places in {own[0].source.name} can be used. "
            raise LifeshockError(places * (len(own) > 1) + own[0].problem)


class Workspace:
    def __init__(self, settings: Settings) -> None:
        self.library = Library(settings.library_dir)
        self._fixed = [sample()]
        self.passed_over: list[Note] = []
        if settings.data:
            from data.loading import load_files  # the readers need pandas

            files = files_at(settings.data)
            loaded = load_files(files, settings.read_options)
            self._fixed.insert(0, entry_of("data", "data", loaded.datasets))
            _check_each_can_answer(files, self._fixed[0])
            self.passed_over = loaded.passed_over
        self._current: tuple[object, Catalog] | None = None

    def catalog(self, uploads: Sequence[LibraryEntry] = ()) -> Catalog:
        """Sees what other processes have added to the library or removed from it."""
        stored, problems = self.library.scan()
        entries = [*uploads, *self._fixed[:-1], *stored, self._fixed[-1]]
        problems = [*self.passed_over, *problems]
        if uploads:
            return Catalog(entries, problems)
        state, current = ([id(entry) for entry in stored], problems), self._current
        if current is None or current[0] != state:
            current = self._current = state, Catalog(entries, problems)
        return current[1]
