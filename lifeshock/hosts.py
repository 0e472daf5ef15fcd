"""Which addresses reach this machine alone, and which reach it from anywhere."""

import ipaddress

_PRIVATE_ENDINGS = {
    "arpa",
    "corp",
    "home",
    "internal",
    "intranet",
    "lan",
    "local",
    "localdomain",
    "localhost",
    "test",
}


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def is_public(host: str) -> bool:
    """Whether somebody outside this network could reach it, as far as its name tells.

    >>> is_public("stats.example.org"), is_public("192.168.1.7"), is_public("laptop.local")
    (True, False, False)
    """
    try:
        return ipaddress.ip_address(host.strip("[]")).is_global
    except ValueError:
        name, _, ending = host.lower().rstrip(".").rpartition(".")
        return bool(name) and ending not in _PRIVATE_ENDINGS
