"""JSON-stat, versions 1 and 2, as the APIs of Eurostat and of PxWeb answer.

The package pyjstat is not used: it builds the whole cube before its size can be checked.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from core.errors import LifeshockError
from data.files.inputs import InputFile
from data.grids.cube import Dimension, figure_count, long_grid
from data.grids.grid import Grid, check_unfolded

_NUTS_REGION = re.compile(r"(?!E[UAF]|EEA)[A-Z]{2}[0-9A-Z]{1,3}")


def read(file: InputFile, text: str) -> list[Grid]:
    if '"dimension"' not in text:
        raise file.unknown("it is JSON, but not JSON-stat; download it as JSON-stat or CSV")
    file.check_extent(0, text.count(","))
    grids, rows, cells = [], 0, 0
    try:
        for name, dataset in _datasets(json.loads(text)):
            dimensions = _dimensions(dataset)
            count = figure_count(file, len(text), dimensions)
            rows, cells = rows + count, cells + count * (len(dimensions) + 1)
            check_unfolded(file, len(text), rows, cells)
            figures = _figures(dataset["value"], count)
            heading = "value"
            if _is_of_eurostat(dataset):
                dimensions, heading = _as_sdmx(dataset, dimensions), "OBS_VALUE"
            grid = long_grid(file, "JSON-stat", dimensions, figures, _about(dataset), heading)
            grids.append(replace(grid, sheet=name))
    except LifeshockError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise file.error("this JSON-stat is damaged or cut short: download it again") from error
    if not grids:
        raise file.unknown("it is JSON without a JSON-stat dataset; download it with its figures")
    return grids


def _datasets(document: dict[str, Any]) -> list[tuple[str, dict[str, Any]]]:
    """Version 2 is a dataset or a collection of them; version 1 is a bundle of them by name."""
    if "dimension" in document:
        named = {"": document}
    elif document.get("class") == "collection":
        named = {str(n): item for n, item in enumerate(document["link"]["item"], 1)}
    else:
        named = document
    return [
        (name if len(named) > 1 else "", found)
        for name, found in named.items()
        if isinstance(found, dict) and "dimension" in found and "value" in found
    ]


def _keys(dataset: dict[str, Any]) -> list[str]:
    return list(dataset.get("id") or dataset["dimension"]["id"])


def _dimensions(dataset: dict[str, Any]) -> list[Dimension]:
    dimensions = []
    for key in _keys(dataset):
        dimension = dataset["dimension"][key]
        labels = dimension["category"].get("label", {})
        index = dimension["category"].get("index", list(labels))
        codes = sorted(index, key=index.__getitem__) if isinstance(index, dict) else index
        names = [labels.get(code, code) for code in codes]
        dimensions.append(Dimension(dimension.get("label", key), names, codes))
    return dimensions


def _is_of_eurostat(dataset: dict[str, Any]) -> bool:
    return dataset.get("source") in ("ESTAT", "Eurostat") and {"geo", "time"} <= {*_keys(dataset)}


def _as_sdmx(dataset: dict[str, Any], dimensions: list[Dimension]) -> list[Dimension]:
    """Eurostat's codes are exact where its labels are not, so the cube is laid out like its CSV."""
    flow = f"{dataset.get('label', '')} {dataset.get('extension', {}).get('id', '')}"
    found = [Dimension("DATAFLOW", [flow])]
    for key, (_, labels, codes) in zip(_keys(dataset), dimensions, strict=True):
        named = [
            label if key == "geo" and _NUTS_REGION.fullmatch(code) else code
            for label, code in zip(labels, codes, strict=True)
        ]
        found.append(Dimension("TIME_PERIOD" if key == "time" else key, named, codes))
    return found


def _figures(value: list[object] | dict[str, object], count: int) -> list[object]:
    """A sparse cube gives its figures by position."""
    if isinstance(value, list):
        return value
    figures = [value.get(str(position), "") for position in range(count)]
    if count - figures.count("") < len(value):
        raise IndexError("a figure lies outside the cube")
    return figures


def _about(dataset: dict[str, Any]) -> Iterator[str]:
    yield dataset.get("label") or ""
    for dimension in dataset["dimension"].values():
        if isinstance(dimension, dict):
            units = dimension.get("category", {}).get("unit") or {}
            yield from (unit.get("label") or unit.get("base") or "" for unit in units.values())
    yield dataset.get("source") or ""
    notes = dataset.get("note") or []
    yield from [notes] if isinstance(notes, str) else notes
