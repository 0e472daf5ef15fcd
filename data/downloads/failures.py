"""Why a request failed, as a sentence with the address, the cause and the remedy."""

import re
import ssl

import httpx

from core.errors import LifeshockError

BY_HAND = "download it by hand and run `lifeshock import FILE`"
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)


class AbsentError(LifeshockError):
    """The provider has no such file."""


class TooLargeError(LifeshockError):
    """The provider will never send that much at once."""


class PageError(LifeshockError):
    """A web page came in place of data, as it does when a login is wanted."""

    def __init__(self, text: str, page: str = "") -> None:
        super().__init__(text)
        self.page = page


class EmptyError(LifeshockError):
    """The answer holds nothing at all."""


class UnusableError(LifeshockError):
    """A file came, but cannot be read."""

    def __init__(self, source: str, why: str) -> None:
        super().__init__(
            f"What came from {source} is not usable. {why} Try again later, or {BY_HAND}."
        )
        self.why = why


class PassingError(LifeshockError):
    """The same request may succeed later."""


class UnreachableError(PassingError):
    """Other requests to this provider will fare no better for now."""


def shown(url: str) -> str:
    """Without a password that it may hold.

    >>> shown("http://me:secret@proxy:3128/a@b")
    'http://proxy:3128/a@b'
    """
    return re.sub(r"(^|//)[^/]*@", r"\1", url, count=1)


def failure(url: str, error: Exception, proxy: str = "") -> LifeshockError:
    """`proxy` is the one that the request went through."""
    kind, cause, remedy = _diagnosis(error, shown(proxy))
    return kind(f"{shown(url)} could not be fetched ({cause}): {remedy}, or {BY_HAND}.")


def _diagnosis(error: Exception, proxy: str) -> tuple[type[LifeshockError], str, str]:
    if isinstance(error, httpx.HTTPStatusError):
        return _of_status(error.response.status_code)
    if untrusted := _certificate_error(error):
        return (
            LifeshockError,
            f"its certificate is not trusted: {untrusted}",
            "if your office inspects connections, add its certificate to the system's store or "
            "name its file in SSL_CERT_FILE",
        )
    if isinstance(error, httpx.InvalidURL | httpx.UnsupportedProtocol | UnicodeError):
        return LifeshockError, "that is not a web address", "correct its LIFESHOCK_…_URL setting"
    if isinstance(error, httpx.TooManyRedirects):
        return LifeshockError, "it redirects in a circle", "try again later"
    if isinstance(error, OSError):
        remedy = "free some space or set LIFESHOCK_CACHE_DIR to another folder"
        return LifeshockError, f"it could not be saved: {error.strerror}", remedy
    if proxy and isinstance(error, httpx.ProxyError | httpx.ConnectError | httpx.ConnectTimeout):
        said = f": {str(error)[:80]}" if isinstance(error, httpx.ProxyError) else ""
        cause = f"there was no way through the proxy {proxy}{said}"
        return UnreachableError, cause, "check HTTPS_PROXY, ALL_PROXY and NO_PROXY"
    if isinstance(error, httpx.TimeoutException):
        return UnreachableError, "no answer came in time", "try again later"
    if isinstance(error, httpx.ConnectError):
        return UnreachableError, "the connection failed", "check the network and try again"
    return PassingError, "the connection broke off", "try again"


def _of_status(status: int) -> tuple[type[LifeshockError], str, str]:
    cause = f"the answer was HTTP {status}"
    if status in (400, 404, 410):
        return AbsentError, cause, "look for it on the provider's site"
    if status == 407:
        return LifeshockError, f"{cause}: the proxy wants a login", "put it in HTTPS_PROXY"
    kinds = {401: PageError, 403: PageError, 413: TooLargeError}
    kind = PassingError if status in _PASSING_STATUSES else kinds.get(status, LifeshockError)
    return kind, cause, "try again later"


def _certificate_error(error: BaseException | None) -> str:
    while error is not None:
        if isinstance(error, ssl.SSLCertVerificationError):
            return str(getattr(error, "verify_message", "") or error).rstrip(".")
        error = error.__cause__ or error.__context__
    return ""
