import threading

import pytest

from data.downloads.crew import Crew
from data.downloads.progress import Progress


def test_a_task_that_raises_costs_the_others_nothing():
    tasks = [(Progress("a"), lambda: 1 / 0), (Progress("b"), lambda: "b")]
    results = Crew(lambda _: None).run(tasks, head_start=600)
    assert next(results) == "b"
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_a_prompt_is_shown_by_the_thread_that_ctrl_c_reaches():
    crew = Crew(lambda _: None)
    tasks = [(Progress("a"), lambda: crew.in_callers_thread(threading.get_ident))]
    assert list(crew.run(tasks)) == [threading.get_ident()]
