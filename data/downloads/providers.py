"""The table of providers. `LIFESHOCK_<NAME>_URL` replaces a base address."""

from data.downloads.eurostat import EUROSTAT
from data.downloads.github import JHU, NYT, WMD
from data.downloads.hmd import HMD, STMF
from data.downloads.provider import Copy, Provider
from data.downloads.un import WPP

PROVIDERS = {provider.key: provider for provider in (WPP, HMD, EUROSTAT, STMF, JHU, NYT, WMD)}
GROUPS = {"open": ("jhu", "wmd", "wpp"), "small": ("jhu", "wmd")}
"""The small sources come first, so that curves appear while the rest loads."""

_SITES: list[Provider | Copy] = [
    site for p in PROVIDERS.values() if not p.site for site in (p, *p.copies)
]
ADDRESSES = {site.key: site.address for site in _SITES}
