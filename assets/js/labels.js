// Draws a figure so that its words fit, which only the browser can tell: it has the width and the font.
(() => {
  const OPTIONAL = "needs room";
  const GAP = 4;
  const SWATCH = 48;
  const ruler = document.createElement("canvas").getContext("2d");

  function widest(texts, { font }) {
    ruler.font = `${font.size}px ${font.family}`;
    const lines = texts.flatMap((text) => `${text ?? ""}`.split("<br>"));
    return Math.max(0, ...lines.map((line) => ruler.measureText(line.replace(/<.*?>/g, "")).width));
  }

  function makeRoomForNames(layout) {
    layout.margin.l = Math.max(layout.margin.l, widest(layout.yaxis.ticktext ?? [], layout) + 2 * GAP);
  }

  function breakLegend(data, layout) {
    const room = layout.width - layout.margin.l - SWATCH;
    for (const trace of data.filter(({ name }) => layout.showlegend && widest([name], layout) > room)) {
      trace.name = trace.name.split(" ").reduce((name, word) => {
        return `${name}${widest([`${name} ${word}`], layout) > room ? "<br>" : " "}${word}`;
      });
    }
  }

  // Plotly shrinks a figure to its bar's width, past reading. One that is too wide stands upright.
  function turnFigures(data, layout) {
    const bars = data.filter((trace) => trace.textposition === "outside" && trace.orientation !== "h");
    const figures = bars.flatMap((trace) => trace.text);
    const { width, height, margin, yaxis } = layout;
    const length = widest(figures, layout) + GAP;
    if (!yaxis.range || length * figures.length <= 0.8 * (width - margin.l - margin.r)) return;
    for (const trace of bars) Object.assign(trace, { textangle: -90, constraintext: "none" });
    const ends = bars.flatMap((trace) => trace.y);
    const [low, high] = [Math.min(0, ...ends), Math.max(0, ...ends)];
    const tall = height - 2 * margin.t - margin.b; // a narrow legend takes a second row
    const room = (length * (high - low || 1)) / (tall - length * (low < 0 ? 2 : 1));
    yaxis.range = [low < 0 ? low - room : 0, high + room];
  }

  const meet = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y + GAP < b.y + b.height && b.y + GAP < a.y + a.height;

  // Earlier labels keep their place. A later one moves up or down, or goes if it is optional,
  // as it does where it would cover a dot, a bar or a tick.
  function changesToLabels(element, { annotations = [], width, height }) {
    const frame = element.querySelector(".main-svg").getBoundingClientRect();
    const zoom = frame.width / width;
    const boxOf = (node) => {
      const box = node.getBoundingClientRect();
      return { x: (box.x - frame.x) / zoom, y: (box.y - frame.y) / zoom, width: box.width / zoom, height: box.height / zoom };
    };
    const isOptional = ({ name }) => name === OPTIONAL;
    const points = annotations.some(isOptional) ? [...element.querySelectorAll(".cartesianlayer :is(.point, .xtick, .ytick)")].map(boxOf) : [];
    const [taken, changes] = [[], {}];
    const isFree = (box) => !taken.some((other) => meet(box, other));
    annotations.forEach((label, index) => {
      const node = element.querySelector(`.annotation[data-index="${index}"] text`);
      if (!node?.textContent || !frame.width) return;
      const box = boxOf(node);
      const right = Math.max(0, -box.x) + Math.min(0, width - box.x - box.width);
      box.x += right;
      if (isOptional(label) && (!isFree(box) || points.some((point) => meet(box, point)))) {
        changes[`annotations[${index}].visible`] = false;
        return;
      }
      const clear = taken.flatMap((other) => [other.y - box.height - box.y, other.y + other.height - box.y]);
      const fits = (down) => !down || (box.y + down >= 0 && box.y + down + box.height <= height);
      const ways = [0, ...clear].sort((a, b) => Math.abs(a) - Math.abs(b));
      const down = ways.find((way) => fits(way) && isFree({ ...box, y: box.y + way })) ?? 0;
      taken.push({ ...box, y: box.y + down });
      const moves = label.showarrow ? { ax: right, ay: down } : { xshift: right, yshift: -down };
      for (const [key, by] of Object.entries(moves)) {
        if (by) changes[`annotations[${index}].${key}`] = (label[key] ?? 0) + by;
      }
    });
    return changes;
  }

  lifeshock.drawFitted = async (element, { data, layout }, config) => {
    makeRoomForNames(layout);
    breakLegend(data, layout);
    turnFigures(data, layout);
    await Plotly.react(element, data, layout, config);
    if (!layout.annotations?.length || element.layout !== layout) return; // a newer figure has come
    const changes = changesToLabels(element, layout);
    if (Object.keys(changes).length) await Plotly.relayout(element, changes);
  };
})();
