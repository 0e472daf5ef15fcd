// A point of a chart may link to a selection. A click follows it, and so does a form for the keyboard.
// A point's link is its `customdata`; a heat map has one for each row in `meta`, and adds the year.
(() => {
  const lifeshock = (window.lifeshock ??= {});
  const { make } = lifeshock;
  const isLink = (value) => typeof value === "string" && /^[&?]/.test(value);
  const figureText = (card) => card.querySelector("[data-figure]").dataset.figure;
  const plain = (markup) => new DOMParser().parseFromString(`${markup}`, "text/html").body.textContent;

  lifeshock.followPoint = ({ points }) => {
    const links = points.map((point) => {
      const row = point.data.meta?.[point.pointIndex?.[0]];
      return row ? `${row}&shock=${point.x}` : point.customdata;
    });
    if (links.some(isLink)) lifeshock.go(links.find(isLink));
  };

  lifeshock.hasLinks = (card) => /"(customdata|meta)":\[(null,|"",)*"[&?]/.test(figureText(card));

  function nameOf(trace, index, layout) {
    const [hover, x, y] = [trace.hovertext, trace.x, trace.y].map((values) => values?.[index]);
    const row = layout.yaxis?.ticktext?.[y] ?? (trace.orientation === "h" ? y : undefined);
    const isTime = trace.type === "bar" && trace.orientation !== "h";
    return plain(isTime ? [x, hover].filter(Boolean).join(": ") : (hover ?? row ?? x));
  }

  // Each list maps a part of the link to its name.
  function listsOf({ data, layout }) {
    const grid = data.find((trace) => isLink(trace.meta?.[0]));
    if (grid) {
      return {
        Place: new Map(grid.meta.map((link, row) => [link, plain(layout.yaxis.ticktext[row])])),
        Year: new Map(grid.x.map((year) => [`&shock=${year}`, year]).reverse()),
      };
    }
    const points = data.flatMap((trace) =>
      (trace.customdata ?? []).flatMap((link, index) => (isLink(link) ? [[link, nameOf(trace, index, layout)]] : [])),
    );
    return { "Point of the chart": new Map(points) };
  }

  lifeshock.chooserOf = (card) => {
    const selects = Object.entries(listsOf(JSON.parse(figureText(card)))).map(([ariaLabel, links]) =>
      make("select", { ariaLabel }, ...[...links].map(([value, name]) => make("option", { value }, name))),
    );
    const onsubmit = (event) => {
      event.preventDefault();
      document.getElementById("content").focus({ preventScroll: true });
      lifeshock.go(selects.map((select) => select.value).join(""));
    };
    return make("form", { className: "chooser", onsubmit }, ...selects, make("button", { className: "button" }, "Open"));
  };
})();
