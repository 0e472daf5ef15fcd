// Draws the figures that the server sends. dcc.Graph would rebuild every chart on every change;
// here a chart keeps its element, and is redrawn only if its figure differs.
(() => {
  const lifeshock = (window.lifeshock ??= {});
  const CONFIG = { displayModeBar: false, topojsonURL: "assets/topojson/" };
  const NARROW = 480;
  const plots = new Map();

  // A chart fills its place. For a projector it is drawn smaller, and the style sheet enlarges it.
  function roomIn(place) {
    const zoom = Number(getComputedStyle(place).getPropertyValue("--zoom"));
    return { width: Math.floor(place.clientWidth / zoom), height: Math.floor(place.clientHeight / zoom) };
  }

  function narrow(layout) {
    layout.annotations = layout.annotations?.filter(({ name }) => name !== "needs room");
    Object.assign(layout, layout.meta?.narrow);
  }

  function draw(place, name, { width, height }) {
    if (!plots.has(name)) plots.set(name, { element: document.createElement("div") });
    const plot = plots.get(name);
    if (place.firstChild !== plot.element) place.replaceChildren(plot.element);
    if (plot.figure === place.dataset.figure && plot.width === width && plot.height === height) return;
    Object.assign(plot, { figure: place.dataset.figure, width, height });
    const { data, layout } = JSON.parse(plot.figure);
    if (!place.matches(".scrolls") || height > layout.height) layout.height = height;
    if (width < NARROW) narrow(layout);
    const isNew = !plot.element.on;
    place.ariaBusy = "true";
    Plotly.react(plot.element, data, { ...layout, width }, CONFIG).then(() => (place.ariaBusy = null));
    if (isNew) plot.element.on("plotly_click", lifeshock.followPoint);
  }

  // Plotly blocks the page for a second as it starts, so the words and figures come first.
  let library = null;
  function startLibrary() {
    if (library) return;
    library = document.createElement("script");
    library.src = document.querySelector("link[rel=preload]").href;
    library.onload = lifeshock.drawPlots;
    document.head.append(library);
  }

  lifeshock.drawPlots = () => {
    const places = [...document.querySelectorAll("[data-figure]")];
    if (!window.Plotly) return places.length && startLibrary();
    const rooms = places.map(roomIn); // all first: one layout, not one each
    places.forEach((place, i) => draw(place, place.parentElement.dataset.chart, rooms[i]));
  };

  addEventListener("resize", () => requestAnimationFrame(lifeshock.drawPlots));
})();
