"""What each figure measures, from its labels, the text around the table or the user."""

from dataclasses import replace

import numpy as np

from core.notes import Note
from data.options import FileOptions, UnknownTable, question
from data.tables.coded import Coded, chosen
from data.tables.labels.asides import reason_to_set_aside
from data.tables.labels.meanings import NOTHING, Meaning
from data.tables.labels.roles import MIXED, PARTS
from data.tables.labels.vocabulary import senses_of
from data.tables.layout.columns import ALL_FIGURES, role_said
from data.tables.layout.context import Context
from data.tables.layout.dimensions import SECTION, Layout
from data.tables.rows.account import Account
from data.tables.rows.figures import Figures
from data.tables.rows.labelling import left_out
from data.tables.rows.rates import are_rates_headed_deaths

_CHOICES = ("deaths", "population", "exposure", "rates")


def with_measures(
    account: Account, figures: Figures, context: Context, options: FileOptions, notes: list[Note]
) -> tuple[Figures, Coded[str]]:
    """Without the figures that others make needless, whose cells then cannot cause a refusal."""
    layout = account.layout
    if not len(figures):
        raise _no_figures(layout)
    measures = figures.said("measure")
    if context.measure() == "deaths" and not options.measure:  # "per 1,000" deaths are a rate
        is_rate = figures.said("scale").mask(lambda scale: scale and scale < 1)
        is_rate &= measures.mask(lambda measure: measure is None)
        if is_rate.any():
            measures = chosen(is_rate, Coded.constant("rates", len(figures)), measures)
    named = set(measures.present())
    renamed: dict[str | None, str] = {}
    if "dx" in named and not named & {"qx", "lx"}:  # outside a life table, the usual Dx and Ex
        renamed = {"dx": "deaths", "ex": "exposure"}
    if named == {None, "rates"} and (
        context.names_deaths_beside_rates() or context.measure() == "deaths"
    ):
        renamed = {None: "deaths"}
    if None in named and not named & {"deaths", "rates", "qx", "dx"}:
        said = _said_of_all(layout, options)
        measure = said.measure or _of_the_table(layout, context, options)
        if measure is None and not named - {None}:
            problem = (
                "neither its headings, its title nor its name say what the figures are: say so"
            )
            raise question(layout.table.file, problem, "measure", _CHOICES, kind=UnknownTable)
        renamed = {None: measure} if measure and (said.measure or measure not in named) else {}
        dimension, _ = figures.meanings[0]
        constant = (dimension, Coded.constant(said._replace(measure=None), len(dimension.labels)))
        figures = replace(figures, meanings=[*figures.meanings, constant])
    measures = measures.map(lambda measure: renamed.get(measure, measure))
    if are_rates_headed_deaths(layout, set(measures.present()), context, options):
        measures = measures.map(lambda measure: "rates" if measure == "deaths" else measure)
    needless = _needless(set(measures.present()))
    is_unknown = measures.mask(lambda measure: measure is None)
    if is_unknown.any():
        names = [layout.table.names[at] for at in np.unique(figures.column[is_unknown])]
        notes += left_out(layout.table, "the figures of no known measure under", names)
    kept = measures.mask(lambda measure: measure not in needless)
    if not kept.any():
        raise _no_figures(layout)
    account.explain("rate", figures, ~kept & ~is_unknown)
    return figures.where(kept), measures.where(kept)


def _said_of_all(layout: Layout, options: FileOptions) -> Meaning:
    text = options.columns.get(ALL_FIGURES) or options.format_columns.get(ALL_FIGURES)
    said = role_said(layout.table, text) if text else NOTHING
    return said if isinstance(said, Meaning) else NOTHING


def _of_the_table(layout: Layout, context: Context, options: FileOptions) -> str | None:
    if "measure" in options.firm:
        return options.measure
    # As "Age at death" does, or "Sum of deaths" in the corner of a pivot table.
    headings = {sense for d in layout.dimensions for sense in senses_of(d.name)}
    named = [measure for measure in ("deaths", "population") if measure in headings]
    return context.measure() or options.measure or (named[0] if len(named) == 1 else None)


def _needless(named: set[str | None]) -> set[str | None]:
    needless = {None, "lx", "dx"}
    if "rates" in named or "qx" not in named:
        needless |= {"qx", "ex"}
    if "deaths" in named:
        needless |= {"rates", "qx", "ex"}
    return needless


def _no_figures(layout: Layout) -> Exception:
    table = layout.table
    lines = (line for lines in table.sections.present() for line in lines)
    if aside := [str(line) for line in dict.fromkeys(lines) if reason_to_set_aside(line)]:
        problem = (
            f"its figures stand under lines such as {aside[0][:60]!r}, so they may not be all "
            "deaths or all people: say what the line means, or add up the parts of a whole"
        )
        choices = [f"{line}={measure}" for line in aside for measure in _CHOICES[:2]]
        otherwise = [("column", f"{SECTION}={PARTS}")]
        return question(table.file, problem, "value", choices, None, UnknownTable, otherwise)
    names = [table.names[at] for at in layout.columns.figures]
    names.sort(key=lambda name: "deaths" not in senses_of(name))
    if not names:
        return table.file.unknown("it has no column of figures")
    problem = "no column is known to hold deaths or population: say which one does"
    choices = [f"{name}=deaths" for name in names]
    levels = [d.name for d in layout.dimensions if d.runs_across and d.role == MIXED]
    regions = [("column", f"{name}=region") for name in levels[:1] if len(names) > 1]
    return question(table.file, problem, "column", choices, kind=UnknownTable, otherwise=regions)
