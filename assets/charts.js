// Under each chart and table: its downloads, and its numbers as a sortable table.
(() => {
  const lifeshock = (window.lifeshock ??= {});
  const make = (tag, properties = {}, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };
  lifeshock.make = make;

  lifeshock.save = (blob, name) => {
    const link = make("a", { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 10000);
  };

  function parse(csv) {
    const rows = [[]];
    const body = csv.replace(/^(# .*\n)+/, "");
    for (const [, quoted, plain, end] of body.matchAll(/(?:"((?:[^"]|"")*)"|([^,\n]*))(,|\n)/g)) {
      rows.at(-1).push(quoted?.replaceAll('""', '"') ?? plain);
      if (end === "\n") rows.push([]);
    }
    return rows.slice(0, -1);
  }

  const isNumber = (text) => text !== "" && Number.isFinite(Number(text));

  // One number of decimals for a whole column, so that its figures line up.
  function formatter(name, texts) {
    const filled = texts.filter(Boolean);
    if (!filled.length || !filled.every(isNumber)) return null;
    if (/^(year|age|ages|When|Years)$/.test(name) && filled.every((t) => Number.isInteger(+t))) return (t) => t;
    const sizes = filled.map((text) => Math.abs(text)).sort((a, b) => a - b);
    const typical = sizes[sizes.length >> 1];
    let digits = typical >= 1000 ? 0 : sizes.at(-1) > 1 ? 2 : typical >= 0.1 ? 3 : 5;
    if (sizes.every(Number.isInteger)) digits = 0;
    const { format } = new Intl.NumberFormat("en", { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay: "negative" });
    const written = (value) => (Math.abs(value) < 1e4 ? format(value) : Math.round(value).toLocaleString("en"));
    return (text) => (text ? written(Number(text)).replace("-", "−") : "–");
  }

  function tableOf(card) {
    const [names, ...rows] = parse(card.dataset.csv);
    const formats = names.map((name, i) => formatter(name, rows.map((row) => row[i])));
    const body = make("tbody");
    const cell = (text, i) =>
      make("td", { className: formats[i] ? "number" : text.length > 24 ? "long" : "" }, formats[i]?.(text) ?? text.replace(/^'/, ""));
    const fill = () => body.replaceChildren(...rows.map((row) => make("tr", {}, ...row.map(cell))));
    const heads = names.map((name, i) => {
      const head = make("th", { scope: "col", className: formats[i] ? "number" : "" });
      const onclick = () => {
        const sign = head.ariaSort === "ascending" ? -1 : 1;
        const order = formats[i] ? (a, b) => a - b : (a, b) => a.localeCompare(b, "en", { numeric: true });
        rows.sort((a, b) => !a[i] - !b[i] || sign * order(a[i], b[i]));
        for (const other of heads) other.ariaSort = null;
        head.ariaSort = sign > 0 ? "ascending" : "descending";
        fill();
      };
      head.append(make("button", { onclick }, name));
      return head;
    });
    fill();
    const label = `Numbers: ${card.querySelector("h2").textContent}`;
    const table = make("table", {}, make("thead", {}, make("tr", {}, ...heads)), body);
    return make("div", { className: "scroller", tabIndex: 0, role: "group", ariaLabel: label }, table);
  }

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
    const toggle = button("Table", () => {
      const shown = toggle.parentElement.querySelector(".scroller");
      if (shown) shown.remove();
      else toggle.parentElement.append(tableOf(card));
      toggle.ariaExpanded = `${!shown}`;
    });
    toggle.ariaExpanded = "false";
    return [toggle, image("png"), image("svg"), csv];
  }

  const seen = new WeakMap();
  function complete() {
    for (const card of document.querySelectorAll("figure[data-csv]")) {
      const place = card.querySelector(":scope > .exports");
      if (seen.get(place) !== card.dataset.csv) {
        seen.set(place, card.dataset.csv);
        place.replaceChildren(...exportsOf(card));
        card.querySelector(":scope > .rows")?.replaceChildren(tableOf(card));
      }
    }
    lifeshock.correctControls();
    lifeshock.completeDataTab();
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
    const attributeFilter = ["data-csv", "data-figure", "aria-selected", "tabindex"];
    observer.observe(document.body, { childList: true, subtree: true, attributeFilter });
    complete();
  });
})();
