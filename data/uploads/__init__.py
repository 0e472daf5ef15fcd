"""Files that a browser sends: a draft at first, and then entries that only this browser sees."""

from data.uploads.own import Uploads

__all__ = ["Uploads"]
