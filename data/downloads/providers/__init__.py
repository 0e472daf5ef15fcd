"""The table of providers. `LIFESHOCK_<NAME>_URL` replaces a base address."""

from data.downloads.providers.cdc import CDC
from data.downloads.providers.eurostat import EUROSTAT
from data.downloads.providers.github import JHU, NYT, WMD
from data.downloads.providers.hmd import HMD, STMF
from data.downloads.providers.un import WPP
from data.downloads.providers.who import WHO

PROVIDERS = {p.key: p for p in (WPP, HMD, EUROSTAT, STMF, JHU, NYT, WMD, CDC, WHO)}
GROUPS = {"open": ("jhu", "wmd", "wpp"), "small": ("jhu", "wmd")}
"""The small sources come first, so that curves appear while the rest loads."""

ADDRESSES = {p.key: p.address for p in PROVIDERS.values() if not p.site} | {
    copy.key: copy.address for p in PROVIDERS.values() for copy in p.copies
}
