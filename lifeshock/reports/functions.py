"""The briefing and the workbook in Python."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from core.errors import LifeshockError
from lifeshock.calls import Data, inputs_of, texts_of, understood
from lifeshock.keys.kinds import flag_of
from lifeshock.keys.reading import READING
from lifeshock.reports.briefing.content import Briefing, known_ending
from lifeshock.reports.briefing.remaking import OWN_FILE
from lifeshock.studies.annual import Study


def briefing(output: str | Path | None = None, *, data: Data = None, **keys: Any) -> Briefing:
    """Two pages in plain words, for somebody who is no demographer.

    Parameters
    ----------
    output
        The file to write, whose ending picks the format: .html, .pdf or .pptx. Without one,
        nothing is written until the result's `save` is called.
    data, **keys
        As for `shock` and `rolling`: country, sex, baseline, shock and so on.

    Examples
    --------
    >>> import lifeshock
    >>> found = lifeshock.briefing(country="USA", shock=2020)
    >>> found.verdict.label, found.to_bytes(".pdf")[:4]
    ('A clear loss', b'%PDF')
    """
    from lifeshock.reports.briefing.compose import briefing_of

    if output is not None:
        known_ending(Path(output).suffix)
    found = briefing_of(Study(*understood(data, keys)), arguments=_flags(data, keys))
    if output is not None:
        found.save(output)
    return found


def workbook(output: str | Path, *, data: Data = None, **keys: Any) -> None:
    """Write all the numbers of a selection to an xlsx file, with a sheet for each analysis.

    `data` and `**keys` are those of the analyses: country, sex, baseline, shock and so on.
    """
    from lifeshock.reports.workbook import workbook_of

    target = Path(output).expanduser()
    if any(target.resolve() == Path(path).expanduser().resolve() for path in _paths(data)):
        raise LifeshockError(
            f"{output} is one of the inputs, and writing would destroy it: choose another output."
        )
    target.write_bytes(workbook_of(Study(*understood(data, keys))))


def _paths(data: Data) -> list[str]:
    given = data if isinstance(data, list | tuple) else [data]
    return [str(item) for item in given if isinstance(item, str | Path)]


def _flags(data: Data, keys: Mapping[str, Any]) -> list[str]:
    """Those that would read the same files on the command line."""
    texts = {name: texts_of(keys[name]) for name in READING if keys.get(name) is not None}
    has_tables = len(_paths(data)) < len(inputs_of(data))
    texts = {"data": [*_paths(data), *[OWN_FILE] * has_tables]} | texts
    return [word for name, given in texts.items() for t in given for word in (flag_of(name), t)]
