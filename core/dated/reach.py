"""Notes on how the dates that a result covers differ from those that were asked for."""

from collections.abc import Iterable, Iterator

import numpy as np

from core.dated.dates import Losses, from_to
from core.dated.registration import Unfinished
from core.dated.sums import runs
from core.dated.totals import counted_days
from core.notes import Note

IN_PART = "dates in part"
_FEW_LACKING = 0.1  # of the days
_MOST_NAMED = 3


def reach_notes(losses: Losses, unfinished: Iterable[Unfinished]) -> Iterator[Note]:
    """The `unfinished` stretches have notes of their own, so they alone call for none."""
    whole = losses.start, losses.end
    if whole != losses.asked:
        text = f"The dates are widened to whole {losses.series.step}s, {from_to(*whole)}."
        yield Note("whole periods", text, dates=whole)
    days, counted = counted_days(losses)
    untold = ~counted
    for stretch in unfinished:
        untold &= (days < np.datetime64(stretch.first)) | (days > np.datetime64(stretch.last))
    if not (counted.any() and untold.any()):
        return
    first, last = days[counted][[0, -1]].tolist()
    gaps = runs(~counted)
    longest = sorted(sorted(gaps, key=lambda gap: gap[0] - gap[1])[:_MOST_NAMED])
    named = [from_to(days[low].item(), days[high - 1].item()) for low, high in longest]
    if more := len(gaps) - len(longest):
        named.append(f"in {more:,} more {'gaps' if more > 1 else 'gap'}")
    text = (
        f"The figures cover {counted.sum():,} of the {len(days):,} days, {from_to(first, last)}. "
        f"They are lacking {', '.join(named[:-1])}{' and ' * (len(named) > 1)}{named[-1]}."
    )
    yield Note(
        IN_PART,
        text,
        "warning" if np.mean(~counted) > _FEW_LACKING else "remark",
        years=sorted({day.year for day in days[~counted].tolist()}),
        dates=(first, last),
        lacking_days=int((~counted).sum()),
    )
