"""The `lifeshock` command."""

import atexit
import gc
import os
import sys

__all__ = ["main"]

_INTERRUPTED = 130


def main() -> None:
    # The arrays are small: threads inside NumPy would only fight the server's workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from cli.commands import is_brief, run

        if is_brief(sys.argv[1:]):
            # Thousands of places are millions of objects, which Python would search again and
            # again for cycles, and once more on its way out.
            gc.disable()
            atexit.register(gc.freeze)
        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        sys.exit(_INTERRUPTED)
