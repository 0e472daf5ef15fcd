import os
import sys
import tempfile
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from tools.benchmark import (
    briefing,
    browser,
    calculation,
    causes,
    commands,
    scale,
    server,
    size,
    within,
)
from tools.reference import require_reference

PARTS = {
    "calculation": calculation.run,
    "server": server.run,
    "browser": browser.run,
    "commands": commands.run,
    "briefing": briefing.run,
    "within": within.run,
    "scale": scale.run,
    "causes": causes.run,
    "size": size.run,
}


def main() -> None:
    require_reference()
    if unknown := set(sys.argv[1:]) - set(PARTS):
        raise SystemExit(f"There is no part {unknown.pop()}: choose from {', '.join(PARTS)}.")
    print("| what | measured | compared with | target | met |\n| --- | --- | --- | --- | --- |")
    for name in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as folder:
            for row in PARTS[name](Path(folder)):
                print(f"| {' | '.join(row[:-1])} | {'yes' if row.met else '**no**'} |", flush=True)


main()
