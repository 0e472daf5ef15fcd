// The dates of the tab Within the year: two date pickers, and dragging across a chart.
(() => {
  const DRAGGED = ".tab-within :is([data-chart=rolling], [data-chart=observed-expected], [data-chart=cumulative-yll])";
  const SHORTEST_DRAG = 8; // pixels; anything less is a click

  // Typing passes through dates that nobody means, so it waits for Enter or for the focus to leave.
  function picker(slot) {
    const input = lifeshock.make("input", { type: "date", min: "1000-01-01", max: "2999-12-31" });
    let typedAt = -Infinity;
    const send = () => {
      if (input.value === slot.shown) return;
      if (!input.validity.valid) return void (input.value = slot.shown);
      slot.shown = input.value;
      lifeshock.go(`&${slot.dataset.day}=${input.value}`, slot.dataset.day);
    };
    input.onkeydown = (event) => (event.key === "Enter" ? send() : (typedAt = event.timeStamp));
    input.onchange = (event) => event.timeStamp - typedAt > 200 && send();
    input.onblur = send;
    return input;
  }

  lifeshock.completeDates = () => {
    for (const slot of document.querySelectorAll("[data-day]")) {
      if (!slot.firstChild) slot.append(picker(slot));
      if (slot.shown && document.body.matches(".busy")) continue; // its date is being asked for
      if (slot.shown !== slot.dataset.value) slot.firstChild.value = slot.shown = slot.dataset.value;
    }
  };

  addEventListener("popstate", () => {
    for (const slot of document.querySelectorAll("[data-day]")) slot.firstChild.value = slot.shown;
  });

  // A finger scrolls the page instead; the pickers serve it, and the keyboard too.
  document.addEventListener("pointerdown", (down) => {
    const area = down.target.closest(`${DRAGGED} .nsewdrag`);
    if (!area || down.button || down.pointerType === "touch") return;
    const box = area.getBoundingClientRect();
    const [first, last] = area.closest(".js-plotly-plot").layout.xaxis.range.map(Date.parse);
    const ends = (event) =>
      [down, event].map(({ clientX }) => Math.min(Math.max(clientX, box.left), box.right)).sort((a, b) => a - b);
    const dayAt = (x) => new Date(first + ((x - box.left) / box.width) * (last - first)).toISOString().slice(0, 10);
    const shade = lifeshock.make("div", { className: "dragged" });
    const drag = new AbortController();
    const during = (type, listener) => addEventListener(type, listener, { signal: drag.signal, capture: true });
    const stop = () => (drag.abort(), shade.remove());
    during("pointermove", (event) => {
      const [left, right] = ends(event);
      shade.style.cssText = `left:${left}px;width:${right - left}px;top:${box.top}px;height:${box.height}px`;
      shade.textContent = `${dayAt(left)} to ${dayAt(right)}`;
      document.body.append(shade);
    });
    during("pointerup", (event) => {
      stop();
      const [left, right] = ends(event);
      if (right - left >= SHORTEST_DRAG) lifeshock.go(`&start=${dayAt(left)}&end=${dayAt(right)}`, "start");
    });
    during("pointercancel", stop);
    during("keydown", (event) => event.key === "Escape" && stop());
  });
})();
