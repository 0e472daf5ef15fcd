"""Errors whose text is written for the user: one sentence with the cause and the remedy."""


class LifeshockError(ValueError):
    """The request or the data do not allow an answer.

    `reason` is the sentence without its `remedy`, for a reader who cannot act on that. A front
    door that knows a better remedy, with a flag or a control, finds it by `kind`.

    >>> error = LifeshockError("Peru has no data for 1900", remedy="choose another year")
    >>> str(error), error.reason
    ('Peru has no data for 1900: choose another year.', 'Peru has no data for 1900.')
    """

    def __init__(self, text: object = "", *more: object, remedy: str = "", kind: str = "") -> None:
        super().__init__(f"{text}: {remedy}." if remedy else text, *more)
        self.reason, self.remedy = f"{text}." if remedy else str(text), remedy
        self.kind = kind


class NotFoundError(LifeshockError):
    """A place, series, date range or library entry that is not loaded."""
