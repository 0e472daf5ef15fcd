// A chart as a picture that stands alone: with its title, subtitle, note and source.
(() => {
  const WIDTH = 820;
  const MARGIN = 24;
  const SVG = "http://www.w3.org/2000/svg";

  function wrapped(text, font) {
    const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font });
    const lines = [""];
    for (const word of text.split(" ")) {
      const longer = `${lines.at(-1)} ${word}`.trim();
      if (ruler.measureText(longer).width > WIDTH - 2 * MARGIN) lines.push(word);
      else lines[lines.length - 1] = longer;
    }
    return lines;
  }

  function element(tag, attributes) {
    const made = document.createElementNS(SVG, tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    return made;
  }

  // Drawn anew and out of sight, since labels that a phone has no room for may fit the picture.
  async function chartSource(card, size) {
    const { data, layout } = JSON.parse(card.querySelector("[data-figure]").dataset.figure);
    const plot = lifeshock.make("div", { ariaHidden: "true", style: "position: fixed; right: 100%" });
    document.body.append(plot);
    try {
      await lifeshock.drawFitted(plot, { data, layout: { ...layout, ...size } }, lifeshock.PLOT_CONFIG);
      const url = await Plotly.toImage(plot, { format: "svg", ...size });
      return decodeURIComponent(url.slice(url.indexOf(",") + 1));
    } finally {
      Plotly.purge(plot);
      plot.remove();
    }
  }

  async function drawing(card) {
    const plot = card.querySelector(".js-plotly-plot");
    const family = plot.layout.font.family;
    const root = element("svg", { width: WIDTH });
    root.append(element("rect", { width: "100%", height: "100%", fill: "#fff" }));
    let y = MARGIN - 8;
    const write = (selector, size, weight, fill) => {
      const text = card.querySelector(selector)?.textContent;
      for (const line of text ? wrapped(text, `${weight} ${size}px ${family}`) : []) {
        y += size * 1.4;
        const style = { "font-family": family, "font-size": size, "font-weight": weight, fill };
        root.appendChild(element("text", { x: MARGIN, y, ...style })).textContent = line;
      }
      y += text ? 4 : 0;
    };
    write("h2", 19, 600, "#1d2733");
    write("figcaption p", 13, 400, "#59636e");
    const height = Math.max(400, plot.clientHeight);
    const source = await chartSource(card, { width: WIDTH - 2 * MARGIN, height });
    const chart = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
    chart.setAttribute("x", MARGIN);
    chart.setAttribute("y", y + 8);
    root.append(chart);
    y += height + 12;
    write(".chart-note", 11, 400, "#59636e");
    write(".source", 11, 400, "#59636e");
    root.setAttribute("height", Math.ceil(y + MARGIN / 2));
    return new XMLSerializer().serializeToString(root);
  }

  lifeshock.image = async (card, kind) => {
    const svg = await drawing(card);
    if (kind === "svg") return new Blob([svg], { type: "image/svg+xml" });
    const picture = new Image();
    picture.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    await picture.decode();
    const canvas = new OffscreenCanvas(2 * picture.width, 2 * picture.height);
    canvas.getContext("2d").drawImage(picture, 0, 0, canvas.width, canvas.height);
    return canvas.convertToBlob();
  };
})();
