"""What a place's dated deaths from all causes show of a well-known event."""

from dataclasses import dataclass

from lifeshock.results.summary import Summary


@dataclass(frozen=True)
class EventTrace:
    is_brief: bool
    """The event has dates of its own. Any other fills its year, so no peak can be tied to it."""
    found: Summary
    """Of the run around the peak if its verdict is `loss`, and else of the event's dates."""
