"""The sample, the library and `--data` together, kept up to date."""

from collections.abc import Sequence

from core.notes import Note
from data.files.inputs import files_at
from data.library.catalog import Catalog
from data.library.entries import LibraryEntry, entry_of
from data.library.folder import Library, sample
from data.settings import Settings


class Workspace:
    def __init__(self, settings: Settings) -> None:
        self.library = Library(settings.library_dir)
        self._fixed = [sample()]
        self.passed_over: list[Note] = []
        if settings.data:
            from data.loading import load_files  # the readers need pandas

            loaded = load_files(files_at(settings.data), settings.read_options)
            self._fixed.insert(0, entry_of("data", "data", loaded.datasets))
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
