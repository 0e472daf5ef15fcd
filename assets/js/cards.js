// Under each chart and table: its downloads, its numbers, and the keyboard's way to its points.
(() => {
  const { make } = lifeshock;

  function exportsOf(card) {
    const name = `lifeshock-${card.dataset.chart ?? card.dataset.table}`;
    const title = card.querySelector("h2").textContent;
    const button = (words, onclick) => make("button", { onclick, ariaLabel: `${words}: ${title}` }, words);
    const csv = button("CSV", () =>
      lifeshock.save(new Blob([card.dataset.csv], { type: "text/csv" }), `${name}.csv`),
    );
    if (!card.dataset.chart) return [csv];
    const image = (kind) =>
      button(kind.toUpperCase(), async () => lifeshock.save(await lifeshock.image(card, kind), `${name}.${kind}`));
    const disclosure = (words, build) => {
      let shown = null;
      const toggle = button(words, () => {
        shown?.remove();
        shown = shown ? null : toggle.parentElement.appendChild(build(card));
        toggle.ariaExpanded = `${Boolean(shown)}`;
        shown?.querySelector("select")?.focus();
      });
      toggle.ariaExpanded = "false";
      return toggle;
    };
    const twin = lifeshock.hasLinks(card) ? [disclosure("Choose…", lifeshock.chooserOf)] : [];
    return [disclosure("Table", lifeshock.tableOf), image("png"), image("svg"), csv, ...twin];
  }

  const seen = new WeakMap();
  function complete() {
    for (const card of document.querySelectorAll("figure[data-csv]")) {
      const place = card.querySelector(":scope > .exports");
      if (seen.get(place) !== card.dataset.csv) {
        seen.set(place, card.dataset.csv);
        place.replaceChildren(...exportsOf(card));
        card.querySelector(":scope > .rows")?.replaceChildren(lifeshock.tableOf(card));
      }
    }
    lifeshock.correctControls();
    lifeshock.completeDataTab();
    lifeshock.completeDates();
    lifeshock.drawPlots();
  }

  let waiting = false;
  const observer = new MutationObserver((changes) => {
    if (changes.every(({ target }) => target.closest(".js-plotly-plot, #js-plotly-tester"))) return;
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      complete();
    });
  });
  addEventListener("DOMContentLoaded", () => {
    const attributeFilter = ["data-csv", "data-figure", "data-value", "aria-selected", "tabindex"];
    observer.observe(document.body, { childList: true, subtree: true, attributeFilter });
    complete();
  });
})();
