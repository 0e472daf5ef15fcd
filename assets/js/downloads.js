// The buttons that get data. Pages are cached, so the download's state is asked for from here.
(() => {
  const known = new WeakMap();
  let status = null;
  let watching = false;
  let clicked = false;

  function progressOf({ message, fraction }, job) {
    if (!job.querySelector("progress")) {
      const bar = lifeshock.make("progress", { max: 1, ariaLabel: "Download" });
      job.replaceChildren(bar, lifeshock.make("p", {}));
    }
    const [bar, words] = job.children;
    if (fraction === null) bar.removeAttribute("value");
    else bar.value = fraction;
    if (words.textContent !== message) words.textContent = message;
  }

  function outcomeOf({ state, message, details }, job) {
    const parts = [lifeshock.make("p", { className: state === "failed" ? "warning" : "" }, message)];
    if (details.length) {
      const lines = lifeshock.make("ul", { tabIndex: 0 }, ...details.map((line) => lifeshock.make("li", {}, line)));
      const summary = lifeshock.make("summary", {}, state === "failed" ? "Why, and what to do" : "Notes");
      parts.push(lifeshock.make("details", { open: state === "failed" }, summary, lines));
    }
    job.replaceChildren(...parts);
  }

  function paint() {
    const offers = [...document.querySelectorAll(".offer")];
    const own = offers.find((offer) => offer.querySelector("button").dataset.id === status.download);
    const running = status.state === "running";
    document.documentElement.classList.toggle("read-only", !status.editable);
    for (const offer of offers) {
      const job = offer.querySelector(".job");
      const told = status.state === "failed" || (status.state === "done" && offer.closest(".downloads"));
      offer.querySelector("button").disabled = running;
      if (running && offer === (own ?? offers[0])) progressOf(status, job);
      else if (told && offer === own) outcomeOf(status, job);
      else job.replaceChildren();
    }
    return own;
  }

  // It goes on when the user leaves for another tab, and shows each source as it arrives.
  async function watch() {
    if (watching) return;
    watching = true;
    do {
      const before = clicked ? { state: "running", stored: 0 } : status;
      clicked = false;
      status = await fetch("library/progress").then((answer) => answer.json()).catch(() => null);
      if (!status) break;
      const own = paint();
      if (before?.state === "running") {
        if (status.stored > before.stored) lifeshock.refresh();
        if (status.state !== "running" && !own?.closest(".downloads")) lifeshock.say(status.message);
      }
      if (status.state === "running") await new Promise((resume) => setTimeout(resume, 500));
    } while (status.state === "running" || clicked);
    watching = false;
  }

  lifeshock.completeOffers = () => {
    const added = [...document.querySelectorAll(".offer button")].filter((b) => known.get(b) !== b.dataset.id);
    added.forEach((button) => known.set(button, button.dataset.id));
    if (added.length) watch();
  };

  document.addEventListener("click", async (event) => {
    const button = event.target.closest(".offer button");
    if (!button) return;
    const body = new URLSearchParams({ id: button.dataset.id });
    if (!(await lifeshock.answerTo("library/fetch", { method: "POST", body }))) return;
    clicked = true;
    watch();
  });
})();
