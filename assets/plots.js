// Draws the figures that the server sends. dcc.Graph would rebuild every chart on every change;
// here a chart keeps its element, and is redrawn only if its figure or its room differs.
(() => {
  const lifeshock = (window.lifeshock ??= {});
  const CONFIG = { displayModeBar: false, topojsonURL: "assets/topojson/" };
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

  function narrow(layout) {
    layout.annotations = layout.annotations?.filter(({ name }) => name !== "needs room");
    Object.assign(layout, layout.meta?.narrow);
  }

  async function draw({ place, plot, wanted }) {
    const { data, layout } = JSON.parse(wanted.figure);
    Object.assign(plot, wanted);
    layout.width = wanted.width;
    if (!place.matches(".scrolls") || wanted.height > layout.height) layout.height = wanted.height;
    if (wanted.width < NARROW) narrow(layout);
    const isNew = !plot.element.on;
    plot.drawing = Plotly.react(plot.element, data, layout, isNew ? CONFIG : undefined);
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
