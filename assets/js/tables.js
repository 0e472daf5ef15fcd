// A card's CSV as a sortable table. One that is too wide for its card becomes a list of records.
(() => {
  const { make } = lifeshock;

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

  const widths = new WeakMap();
  const fitter = new ResizeObserver((boxes) => {
    for (const { target: box } of boxes) {
      if (!box.isConnected) fitter.unobserve(box);
      if (widths.get(box) === box.offsetWidth) continue;
      widths.set(box, box.offsetWidth);
      requestAnimationFrame(() => fit(box));
    }
  });

  function fit(box) {
    box.classList.remove("stacked");
    box.classList.toggle("stacked", box.scrollWidth > box.clientWidth + 1);
  }

  lifeshock.tableOf = (card) => {
    const [names, ...rows] = parse(card.dataset.csv);
    const formats = names.map((name, i) => formatter(name, rows.map((row) => row[i])));
    const body = make("tbody");
    const cell = (text, i) => {
      const className = formats[i] ? "number" : text.length > 24 ? "long" : "";
      const made = make("td", { className }, formats[i]?.(text) ?? text.replace(/^'/, ""));
      made.dataset.heading = names[i];
      return made;
    };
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
    const box = make("div", { className: "scroller", tabIndex: 0, role: "group", ariaLabel: label }, table);
    fitter.observe(box);
    return box;
  };
})();
