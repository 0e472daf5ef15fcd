"""The figures of a study by cause, as the rows that every front door shows."""

import numpy as np

from core.causes.deleted import CauseBurden
from core.causes.split import CauseSplit
from core.errors import LifeshockError
from core.mortality.ages import age_labels, common_grid, regroup
from core.types import Array, Ints
from lifeshock.results.tables import ResultTable
from lifeshock.studies.causes import CauseStudy


def own_measures(burden: CauseBurden) -> dict[str, Array]:
    """Years × causes, by their keys in the JSON."""
    return {
        "cause_mul": burden.mul,
        "payll": burden.payll,
        "ayll": burden.ayll,
        "e0_gain_if_deleted": burden.e0_gain,
    }


def by_cause(found: CauseStudy) -> ResultTable:
    """The largest loss first; without a split, the cause that cost most."""
    split, burden = found.split, found.burden
    causes = split.causes if split else found.divided.causes
    unknown = np.full(len(causes), np.nan)

    def padded(values: Array) -> Array:
        """The other side of a gap may list more causes."""
        return np.concatenate([values[0], unknown[values.shape[1] :]])

    columns = {
        "cause": np.array([cause.name for cause in causes]),
        "deaths": np.nan_to_num(padded(burden.deaths)),
        "excess_deaths": split.loss.excess_deaths if split else unknown,
        "mul": split.mul if split else unknown,
        "e0_change": split.e0_change if split else unknown,
        **{name: padded(values) for name, values in own_measures(burden).items()},
        "yll": split.loss.yll if split else unknown,
        "cause_yll": padded(burden.yll),
        "codes": np.array([cause.codes for cause in causes]),
    }
    if split and split.leeway:
        for name, ends in (
            ("excess_deaths", split.leeway.excess_deaths),
            ("mul", split.leeway.mul),
        ):
            columns[f"{name}_least"], columns[f"{name}_most"] = columns[name] + ends.T
    order = np.argsort(-split.mul, kind="stable") if split else found.largest(len(causes))
    return ResultTable.of_columns({name: values[order] for name, values in columns.items()})


def age_groups(found: CauseStudy, split: CauseSplit, width: int = 1) -> Ints:
    """No finer than the table of causes, which knows nothing within its groups."""
    ages = common_grid(split.ages, found.table.ages)
    wider = common_grid(ages, np.append(np.arange(0, ages[-1], width), ages[-1]))
    return wider if len(wider) > 3 else ages


def by_age(found: CauseStudy) -> ResultTable:
    split = found.split
    if split is None:
        raise LifeshockError(str(found.withheld))
    ages = age_groups(found, split)
    measures = {
        "deaths": split.loss.deaths_by_age,
        "excess_deaths": split.loss.excess_by_age,
        "mul": split.mul_by_age,
        "e0_change": split.e0_change_by_age,
    }
    return ResultTable.of_columns(
        {
            "cause": [cause.name for cause in split.causes for _ in ages],
            "age": np.tile(ages, len(split.causes)),
            "label": age_labels(ages) * len(split.causes),
            **{name: regroup(v, split.ages, ages).ravel() for name, v in measures.items()},
        }
    )


def by_year(found: CauseStudy) -> ResultTable:
    """Every year that has causes. Only the shock's years have a part of its MUL."""
    burden, causes = found.burden_by_year(), found.divided.causes
    parts = np.full(burden.deaths.shape, np.nan)
    if found.split:
        parts[np.isin(burden.years, found.in_span.years)] = found.split.mul_by_year[
            :, : len(causes)
        ]
    measures = {"deaths": burden.deaths, "mul": parts, **own_measures(burden)}
    return ResultTable.of_columns(
        {
            "cause": [cause.name for cause in causes for _ in burden.years],
            "year": np.tile(burden.years, len(causes)),
            **{name: values.T.ravel() for name, values in measures.items()},
        }
    )
