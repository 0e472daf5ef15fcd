// Draws the figures that the server sends. dcc.Graph would rebuild every chart on every change;
// here a chart keeps its element, and is redrawn only if its figure or its room differs.
(() => {
  lifeshock.PLOT_CONFIG = { displayModeBar: false, topojsonURL: "assets/topojson/" };
  const NARROW = 480;
  const plots = new Map();

  // A chart fills its place. For a projector it is drawn smaller, and the style sheet enlarges it.
  function jobFor(place) {
    const name = place.parentElement.dataset.chart;
    if (!plots.has(name)) plots.set(name, { element: document.createElement("div") });
    const zoom = Number(getComputedStyle(place).getPropertyValue("--zoom"));
    const [width, height] = [place.clientWidth, place.clientHeight].map((size) => Math.floor(size / zoom));
    const { top, bottom } = place.getBoundingClientRect();
    const wanted = { figure: place.dataset.figure, width, height };
    return { place, plot: plots.get(name), wanted, inView: bottom > 0 && top < innerHeight };
  }

  const isDue = ({ plot, wanted }) => Object.keys(wanted).some((key) => plot[key] !== wanted[key]);

  async function draw({ place, plot, wanted }) {
    const { data, layout } = JSON.parse(wanted.figure);
    Object.assign(plot, wanted);
    layout.width = wanted.width;
    if (!place.matches(".scrolls") || wanted.height > layout.height) layout.height = wanted.height;
    if (wanted.width < NARROW) Object.assign(layout, layout.meta?.narrow);
    const isNew = !plot.element.on;
    plot.drawing = lifeshock.drawFitted(plot.element, { data, layout }, isNew ? lifeshock.PLOT_CONFIG : undefined);
    if (isNew) plot.element.on("plotly_click", lifeshock.followPoint);
    await plot.drawing;
    plot.drawing = null;
    if (plot.figure === place.dataset.figure) place.ariaBusy = null;
  }

  // Plotly blocks the page for a second as it starts, so the words and figures come first.
  let library = null;
  function startLibrary() {
    if (library) return;
    library = document.createElement("script");
    library.src = document.querySelector("link[rel=preload]").href;
    library.onload = () => lifeshock.drawPlots();
    document.head.append(library);
  }

  // The charts in view are painted first, and the others in the frame after.
  lifeshock.drawPlots = (outOfViewToo = false) => {
    const places = [...document.querySelectorAll("[data-figure]")];
    if (!window.Plotly) return places.length && startLibrary();
    const jobs = places.map(jobFor); // all are measured first: one layout, not one each
    for (const job of jobs) {
      if (job.place.firstChild !== job.plot.element) job.place.replaceChildren(job.plot.element);
      job.place.ariaBusy = isDue(job) || job.plot.drawing ? "true" : null;
    }
    jobs.filter((job) => isDue(job) && (job.inView || outOfViewToo)).forEach(draw);
    if (jobs.some(isDue)) setTimeout(() => requestAnimationFrame(() => lifeshock.drawPlots(true)));
  };

  addEventListener("resize", () => requestAnimationFrame(() => lifeshock.drawPlots()));
})();

// A point of a chart may link to a selection. A click follows it, and so does a form for the keyboard.
// A point's link is its `customdata`; a heat map has one for each row in `meta`, and adds the year.
(() => {
  const { make } = lifeshock;
  const isLink = (value) => typeof value === "string" && /^[&?]/.test(value);
  const figureText = (card) => card.querySelector("[data-figure]").dataset.figure;
  const plain = (markup) => new DOMParser().parseFromString(`${markup}`.replaceAll("<br>", " "), "text/html").body.textContent;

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
