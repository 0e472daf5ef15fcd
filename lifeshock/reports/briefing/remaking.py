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

    @property
    def invitation(self) -> str:
        if self.link:
            return "Explore these figures:"
        if OWN_FILE in self.words:
            return f"To make this briefing again, with the name of the data's file for {OWN_FILE}:"
        return "To make this briefing again:"

    def target(self, ending: str) -> str:
        return self.link or shlex.join([*self.words, "--output", f"briefing{ending}"])


def way_to_remake(study: Study, address: str, arguments: Sequence[str]) -> Remake:
    chosen = study.selection
    others = [
        study.catalog.get(name) for name in (chosen.against, chosen.life_table, chosen.series)
    ]
    places = [study.place_data, *filter(None, others)]
    origins = {item.entry.origin for place_data in places for item in place_data.items}
    # An upload is gone for everybody else, and a server's paths are not for its visitors.
    if origins & {"upload", "data"} and "--data" not in arguments:
        arguments = ["--data", OWN_FILE, *arguments]
    shared = is_public(urlsplit(address).hostname or "") and "upload" not in origins
    link = f"{address}?{chosen.query}" if shared else ""
    return Remake(link, ["lifeshock", "briefing", *chosen.flags(), *arguments])
