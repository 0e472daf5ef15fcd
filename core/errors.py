"""Errors whose text is written for the user: one sentence with the cause and the remedy."""


class LifeshockError(ValueError):
    """The request or the data do not allow an answer."""


class NotFoundError(LifeshockError):
    """A place, series, date range or library entry that is not loaded."""
