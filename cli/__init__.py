"""The `lifeshock` command."""

import gc
import os
import sys

__all__ = ["main"]

_INTERRUPTED = 130


def main() -> None:
    # The arrays are small: threads inside NumPy would only fight the server's workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Thousands of places are millions of objects, which by default are searched again and again.
    gc.set_threshold(50_000)
    try:
        from cli.commands import run

        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        sys.exit(_INTERRUPTED)
