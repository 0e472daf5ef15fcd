"""Many questions, one after the other."""

import gc
from collections.abc import Iterable, Iterator

from tools.sweep.doors import Doors
from tools.sweep.examination import Examination
from tools.sweep.questions import Question


def _ending(number: int) -> str:
    """Drawing a briefing costs more than all else, so only some become files."""
    rare = {17: ".pdf", 67: ".pptx"}
    return rare.get(number % 130, ".html" if number % 10 == 0 else "")


def examined(questions: Iterable[Question]) -> Iterator[Examination]:
    with Doors().opened() as doors:
        gc.freeze()  # or a tenth of the time goes to searching the loaded modules for cycles
        try:
            for number, question in enumerate(questions):
                examination = Examination(doors, question, _ending(number))
                examination.run()
                yield examination
        finally:
            gc.unfreeze()
