"""The way out of an office: its proxy and its certificates.

httpx reads the same variables, but fails at the start on values that other programs accept.
"""

import ipaddress
import os
import ssl
from urllib.request import getproxies, proxy_bypass

import certifi
import httpx
import socksio
import truststore

from core.errors import LifeshockError
from data.downloads.failures import shown
from data.settings import seconds

_SCHEMES = ("http", "https", "socks5", "socks5h")


def http_client() -> httpx.Client:
    return httpx.Client(
        transport=_Routes(),
        timeout=seconds("TIMEOUT", 60),
        follow_redirects=True,
        headers={"User-Agent": "Lifeshock"},
        trust_env=False,
    )


def proxy_for(url: httpx.URL) -> str:
    """From the usual variables, or from the system's settings on Windows and macOS."""
    proxies = getproxies()
    proxy = proxies.get(url.scheme) or proxies.get("all") or ""
    if not proxy or _is_exempt(url, proxies.get("no", "")):
        return ""
    scheme, given, rest = proxy.partition("://")
    if not given:
        return f"http://{proxy}"
    return f"socks5h://{rest}" if scheme == "socks" else proxy


def _is_exempt(url: httpx.URL, no_proxy: str) -> bool:
    for entry in (entry.strip() for entry in no_proxy.split(",")):
        is_below = entry.startswith("*") and url.host.endswith(entry[1:])
        if is_below or _is_in_network(url.host, entry):
            return True
    return bool(proxy_bypass(url.netloc.decode()))


def _is_in_network(host: str, network: str) -> bool:
    try:
        return ipaddress.ip_address(host) in ipaddress.ip_network(network.strip("[]"), strict=False)
    except ValueError:  # one of them is a name
        return False


def _certificates() -> ssl.SSLContext:
    file, folder = (os.environ.get(name) or None for name in ("SSL_CERT_FILE", "SSL_CERT_DIR"))
    if not (file or folder):
        context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.load_verify_locations(certifi.where())  # for a system that has no store
        return context
    try:
        return ssl.create_default_context(cafile=file, capath=folder)
    except OSError as error:
        cause = "holds no certificate" if isinstance(error, ssl.SSLError) else "cannot be opened"
        raise LifeshockError(
            f"SSL_CERT_FILE names {file}, which {cause}: correct it, or unset it to use the "
            "system's certificates."
        ) from None


def _transport(proxy: str, *, secure: bool) -> httpx.HTTPTransport:
    through_tls = proxy.startswith("https:")
    context = _certificates() if secure or through_tls else ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    try:
        route = httpx.Proxy(proxy, ssl_context=context if through_tls else None) if proxy else None
        return httpx.HTTPTransport(verify=context, proxy=route)
    except (ValueError, httpx.InvalidURL):
        raise LifeshockError(
            f"The proxy {shown(proxy)} cannot be used: in HTTPS_PROXY or ALL_PROXY, give its host "
            f"and port after one of {', '.join(f'{scheme}://' for scheme in _SCHEMES)}."
        ) from None


class _Routes(httpx.BaseTransport):
    """Chooses the proxy for each request, since a redirect may lead to another host."""

    def __init__(self) -> None:
        self._open: dict[tuple[str, bool], httpx.HTTPTransport] = {}

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        proxy, secure = proxy_for(request.url), request.url.scheme == "https"
        if (proxy, secure) not in self._open:
            self._open[proxy, secure] = _transport(proxy, secure=secure)
        try:
            return self._open[proxy, secure].handle_request(request)
        except socksio.SOCKSError as error:
            raise httpx.ProxyError("it does not answer as a SOCKS proxy") from error

    def close(self) -> None:
        for transport in self._open.values():
            transport.close()
