import pytest

from data.library.entries import entry_of
from data.library.folder import Library
from tests.browser.visitor import Visitor
from tools import synthetic
from tools.harness import CHROMIUM_NAMES, chromium, serving

THRIFTY = (
    # Each window would draw a toolbar that nobody sees. This list replaces Playwright's own.
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,WebUIReloadButton,"
    "PreloadTopChromeWebUI,SpareRendererForSitePerProcess,Translate,OptimizationHints,MediaRouter,"
    "HttpsUpgrades,PaintHolding",
    "--js-flags=--no-opt --no-maglev",  # a page lives too briefly for optimising to pay
)


@pytest.fixture(scope="session")
def browser(program):
    program(*CHROMIUM_NAMES)
    with chromium(*THRIFTY) as launched:
        yield launched


@pytest.fixture(scope="session")
def site(tmp_path_factory, browser):
    """Two workers under a sub-path, with the sample and three invented countries."""
    home = tmp_path_factory.mktemp("site")
    lands = [synthetic.population(code, seed) for seed, code in enumerate(synthetic.codes(3))]
    Library(home / "library").add(entry_of("lands", "library", lands))
    with serving(home, "--workers", "2", LIFESHOCK_BASE_PATH="tools/lifeshock") as server:
        yield f"{server.url}/tools/lifeshock/"


@pytest.fixture
def visit(browser, site):
    """Opens a browser of its own; afterwards it must have logged no error and gone nowhere else."""
    visitors = []

    def open_page(query="", width=1440, address=site):
        visitors.append(Visitor(browser, address, width))
        return visitors[-1].open(query)

    yield open_page
    for visitor in visitors:
        visitor.page.context.close()
    assert [trouble for visitor in visitors for trouble in visitor.troubles] == []
