"""How a reader can see the same result: by a link that works for them, or by a command."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlsplit

from lifeshock.hosts import is_public
from lifeshock.studies.annual import Study

OWN_FILE = "FILE"


@dataclass(frozen=True)
class Remake:
    link: str
    """Empty unless the reader can open it."""
    words: Sequence[str]
    needs_library: bool = False
    """It rests on data that were added to the library, which another computer may lack."""

    @property
    def invitation(self) -> str:
        if self.link:
            return "Explore these figures:"
        needs = ["the same data in the library"] * self.needs_library
        if OWN_FILE in self.words:
            needs.append(f"each file of the data for {OWN_FILE}, read with the same options")
        return f"To make this briefing again{', with ' * bool(needs)}{' and '.join(needs)}:"

    def target(self, ending: str) -> str:
        return self.link or shlex.join([*self.words, "--output", f"briefing{ending}"])


def way_to_remake(study: Study, address: str, arguments: Sequence[str]) -> Remake:
    chosen = study.selection
    others = [
        study.catalog.get(name) for name in (chosen.against, chosen.life_table, chosen.series)
    ]
    lender = None if study.place_data.annual else study.catalog.country(study.place_data.parent)
    places = [study.place_data, *filter(None, [*others, lender])]
    origins = {item.entry.origin for place_data in places for item in place_data.items}
    # An upload is gone for everybody else, and a server's paths are not for its visitors.
    if origins & {"upload", "data"} and "--data" not in arguments:
        arguments = ["--data", OWN_FILE, *arguments]
    shared = is_public(urlsplit(address).hostname or "") and "upload" not in origins
    link = f"{address}?{chosen.query}" if shared else ""
    command = ["lifeshock", "briefing", *chosen.flags(), *arguments]
    return Remake(link, command, "library" in origins)
