"""python -m tools.sweep --seed 1 --count 500"""

import argparse
from collections import Counter
from itertools import islice
from pathlib import Path

from tools.reference import require_reference
from tools.sweep.examination import Examination
from tools.sweep.questions import Question, questions
from tools.sweep.run import examined


def _print_all(examination: Examination) -> None:
    for door, passages in examination.read.items():
        print(f"\n{door}:", *(f"  {p.kind}: {p.text}" for p in passages if p.text), sep="\n")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.sweep")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--headlines", type=int, default=0, help="print so many, to be read")
    parser.add_argument("--briefings", type=int, default=0, help="save so many, to be read")
    parser.add_argument("--folder", type=Path, default=Path("briefings"), help="where they go")
    parser.add_argument("--ask", nargs="+", help="only these questions, as a fault names them")
    given = parser.parse_args()
    require_reference()
    asked = map(Question.parse, given.ask or ())
    counts, faults = Counter[str](), 0
    for one in examined(asked if given.ask else islice(questions(given.seed), given.count)):
        if given.ask:
            _print_all(one)
        counts += one.outcome.counts
        if one.outcome.counts["answers"] and counts["answers"] <= given.headlines:
            said = (p.text for p in one.read.get("Python", []) if p.kind != "small print")
            print(one.question, *said, sep="\n    ")
        if one.briefing and counts["briefings"] <= given.briefings:
            given.folder.mkdir(parents=True, exist_ok=True)
            one.briefing.save(given.folder / f"{given.seed}-{counts['briefings']}.html")
        for fault in one.outcome.faults:
            print(fault)
        faults += len(one.outcome.faults)
    print(f"Checked: {', '.join(f'{name} {count:,}' for name, count in sorted(counts.items()))}.")
    print(f"Faults: {faults}.")
    return int(faults > 0)


if __name__ == "__main__":
    raise SystemExit(main())
