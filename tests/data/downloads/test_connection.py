"""Proxies and certificates. The proxies lead to the loopback provider and nowhere else."""

import os
import select
import socket
import socketserver
import ssl
import threading

import httpx
import pytest
import trustme

from data.downloads.connection import proxy_for
from tests.providers import Provider
from tools.harness import free_port


@pytest.fixture(autouse=True)
def _no_settings_of_the_machine(monkeypatch):
    for name in list(os.environ):
        if name.lower().endswith("_proxy") or name.startswith("SSL_CERT"):
            monkeypatch.delenv(name)


@pytest.fixture(scope="module")
def authority():
    return trustme.CA()


@pytest.fixture
def secure(authority, tmp_path, monkeypatch):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "office.pem")
    with Provider(tmp_path, context) as playing:
        monkeypatch.setenv("LIFESHOCK_JHU_URL", playing.url)
        yield playing


class _Tunnel(socketserver.BaseRequestHandler):
    def handle(self):
        client = self.request
        if client.recv(4096)[0] == 5:
            client.sendall(b"\5\0")
            client.recv(4096)
            client.sendall(b"\5\0\0\1\0\0\0\0\0\0")
        else:
            client.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
        self.server.used = True
        with socket.create_connection(("127.0.0.1", self.server.target)) as far:
            while data := (end := select.select([client, far], [], [])[0][0]).recv(65536):
                (far if end is client else client).sendall(data)


@pytest.fixture
def tunnel(secure):
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), _Tunnel) as server:
        server.target, server.used, server.handle_error = secure.server_port, False, lambda *_: None
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.mark.parametrize("scheme", ["http://", "", "socks5://", "socks5h://", "socks://"])
def test_through_a_proxy(lifeshock, tunnel, tmp_path, monkeypatch, scheme):
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "office.pem"))
    monkeypatch.setenv("ALL_PROXY", f"{scheme}127.0.0.1:{tunnel.server_address[1]}")
    monkeypatch.setenv("NO_PROXY", "[::1],::1,localhost,10.0.0.0/8,*.example.org,")
    assert "Stored jhu" in lifeshock("fetch", "jhu")
    assert tunnel.used


@pytest.mark.parametrize(
    ("no_proxy", "url", "direct"),
    [
        ("[::1]", "http://[::1]:8/", True),
        ("::1", "http://[::1]/", True),
        ("127.0.0.0/8", "http://127.0.0.1/", True),
        ("*", "http://a.example/", True),
        ("*.example, b", "http://a.example/", True),
        (".example", "http://a.example/", True),
        ("a.example:8", "http://a.example:8/", True),
        ("ample,[::1]", "http://a.example/", False),
    ],
)
def test_no_proxy_as_other_programs_read_it(monkeypatch, no_proxy, url, direct):
    monkeypatch.setenv("http_proxy", "127.0.0.1:1")
    monkeypatch.setenv("no_proxy", no_proxy)
    assert proxy_for(httpx.URL(url)) == ("" if direct else "http://127.0.0.1:1")


@pytest.mark.parametrize(
    ("proxy", "words"),
    [
        ("http://me:secret@127.0.0.1:{closed}", "no way through the proxy http://127.0.0.1:"),
        ("socks5://127.0.0.1:{closed}", "no way through the proxy socks5://127.0.0.1:"),
        ("socks4://me:secret@127.0.0.1:{closed}", "cannot be used: in HTTPS_PROXY or ALL_PROXY"),
        ("http://127.0.0.1:port", "cannot be used"),
    ],
)
def test_a_proxy_that_does_not_work_is_named(lifeshock, provider, monkeypatch, proxy, words):
    monkeypatch.setenv("ALL_PROXY", proxy.format(closed=free_port()))
    said = lifeshock.refusal("fetch", "jhu")
    assert words in said
    assert "secret" not in said


def test_an_untrusted_certificate_is_named_and_not_tried_again(lifeshock, secure, waits):
    said = lifeshock.refusal("fetch", "jhu")
    assert all(words in said for words in ("certificate is not trusted", "SSL_CERT_FILE"))
    assert (waits, secure.requests) == ([], [])


def test_the_system_s_store_is_asked(lifeshock, secure, authority, monkeypatch):
    def store(protocol):
        authority.configure_trust(context := ssl.SSLContext(protocol))
        return context

    monkeypatch.setattr("truststore.SSLContext", store)
    assert "Stored jhu" in lifeshock("fetch", "jhu")


def test_a_missing_or_empty_certificate_file_is_named(lifeshock, secure, tmp_path, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "gone.pem"))
    assert "gone.pem, which cannot be opened: correct it" in lifeshock.refusal("fetch", "jhu")
    (tmp_path / "gone.pem").write_text("words")
    assert "gone.pem, which holds no certificate" in lifeshock.refusal("fetch", "jhu")
