from dataclasses import replace

from components.downloads import offer_for
from data.library.catalog import Catalog
from data.library.entries import entry_of
from data.library.folder import sample
from data.places.names import region
from tools import synthetic


def test_a_refusal_has_the_button_and_the_command_for_its_own_place():
    state = replace(synthetic.population("XAA", 1), place=region("Ohio", "USA"))
    catalog = Catalog([entry_of("own", "library", [state]), sample()])
    causes = str(offer_for(catalog.find("USA").no_causes()))
    assert "Add causes of death for the United States from the WHO" in causes
    assert "lifeshock fetch who --country USA" in causes
    assert "weekly deaths from the CDC" in str(offer_for(catalog.find("Ohio").no_series()))
