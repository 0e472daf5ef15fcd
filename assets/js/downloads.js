// The buttons that get data. Pages are cached, so the downloads' state is asked for from here.
(() => {
  const { make } = lifeshock;
  const POLL = 500; // milliseconds
  const RETRY = 1500;
  const PATIENCE = 8000;
  const UNREACHABLE = "The server cannot be reached, so the download's state is unknown. This page keeps trying.";

  // The page is drawn anew whenever data arrive, which must cost neither a choice nor the focus.
  const chosen = new Map();
  let focused = null;

  const known = new WeakMap();
  const drawn = new WeakMap();
  const followed = new Map(); // a running download → how many times its data have arrived
  const cancelling = new Set();
  let jobs = [];
  let unreachable = false;
  let watching = false;
  let asked = 0;

  const startOf = (offer) => offer.querySelector(".start");
  const isRunning = ({ state }) => state === "running";
  const write = (element, text) => element.textContent !== text && (element.textContent = text);

  // A message marks a command with backticks, as it also goes to the terminal.
  const withCode = (line) => line.split("`").map((part, at) => (at % 2 ? make("code", {}, part) : part));

  function isOwn(offer, { download, country }) {
    const button = startOf(offer).dataset;
    return button.id === download && (button.country === country || Boolean(offer.querySelector("select")));
  }

  function progressOf(job) {
    const cancel = make("button", { className: "button quiet cancel" }, "Cancel");
    cancel.dataset.id = job.download;
    return make("div", { className: "running" }, make("div"), cancel);
  }

  function update(view, job) {
    const [list, cancel] = view.children;
    const sources = job.sources.length ? job.sources : [job];
    while (list.children.length < sources.length) {
      const bar = make("progress", { max: 1, ariaLabel: "Download" });
      list.append(make("div", {}, bar, make("p")));
    }
    sources.forEach(({ state, message, fraction }, index) => {
      const [bar, words] = list.children[index].children;
      list.children[index].className = state;
      if (fraction === null) bar.removeAttribute("value");
      else bar.value = fraction;
      write(words, message);
    });
    write(cancel, cancelling.has(job.started) ? "Cancelling…" : "Cancel");
  }

  function outcomeOf({ state, message, details, whole }) {
    const failed = state === "failed";
    const view = make("div", {}, make("p", { className: failed || !whole ? "warning" : "" }, message));
    if (details.length) {
      const lines = make("ul", { tabIndex: 0 }, ...details.map((line) => make("li", {}, ...withCode(line))));
      const summary = make("summary", {}, failed || !whole ? "Why, and what to do" : "Notes");
      view.append(make("details", { open: failed }, summary, lines));
    }
    return view;
  }

  // Only what changed is replaced, so that an open fold and the focus stay.
  function fill(box, shown) {
    const key = JSON.stringify(shown.map(({ started, state }) => [started, state]));
    if (drawn.get(box) !== key) {
      drawn.set(box, key);
      const views = shown.map((job) => (isRunning(job) ? progressOf(job) : outcomeOf(job)));
      box.replaceChildren(make("p", { className: "warning" }), ...views);
    }
    const [notice, ...views] = box.children;
    const isLost = unreachable && shown.some(isRunning);
    box.classList.toggle("lost", isLost);
    box.hidden = !shown.length;
    write(notice, isLost ? UNREACHABLE : "");
    shown.forEach((job, index) => isRunning(job) && update(views[index], job));
  }

  function paint() {
    const offers = [...document.querySelectorAll(".offer")];
    const homeOf = (job) => offers.find((offer) => isOwn(offer, job)) ?? (isRunning(job) ? offers[0] : null);
    for (const offer of offers) {
      const button = startOf(offer);
      const shown = jobs.filter((job) => homeOf(job) === offer && (job.state !== "done" || offer.closest(".downloads")));
      button.ariaDisabled = `${jobs.some((job) => isRunning(job) && isOwn(offer, job))}`;
      fill(offer.querySelector(".job"), shown);
    }
    if (focused && document.activeElement === document.body) {
      const find = (kind) => document.querySelector(`.offer ${kind}[data-id="${focused.id}"]`);
      (find(focused.kind) ?? find(".start"))?.focus({ preventScroll: true });
    }
  }

  function follow() {
    let arrived = false;
    for (const [download, stored] of followed) {
      const job = jobs.find((job) => job.download === download);
      // One that was cut short may have stored more than it could tell.
      arrived ||= job?.stored !== stored || ["cancelled", "failed"].includes(job.state);
      if (!job || isRunning(job)) continue;
      const hasMore = !job.whole && !document.querySelector(".downloads");
      lifeshock.say(hasMore ? `${job.message} The Data tab says why.` : job.message);
    }
    followed.clear();
    for (const job of jobs.filter(isRunning)) followed.set(job.download, job.stored);
    return arrived;
  }

  async function poll() {
    const turn = asked;
    const status = await fetch("library/progress", { signal: AbortSignal.timeout(PATIENCE) })
      .then((answer) => (answer.ok ? answer.json() : null))
      .catch(() => null);
    if (turn !== asked) return; // the answer is older than a button's press
    const wasUnreachable = unreachable;
    unreachable = !status;
    if (status) {
      jobs = status.jobs;
      document.documentElement.classList.toggle("read-only", !status.editable);
      if (follow() || (wasUnreachable && document.body.matches(".stale"))) lifeshock.refresh();
    } else if (!wasUnreachable && followed.size) {
      lifeshock.say(UNREACHABLE);
    }
    paint();
  }

  // It goes on when the user leaves for another tab, and shows each source as it arrives.
  async function watch() {
    if (watching) return;
    watching = true;
    for (await poll(); unreachable || followed.size; await poll()) {
      await new Promise((resume) => setTimeout(resume, unreachable ? RETRY : POLL));
    }
    watching = false;
  }

  const post = (route, fields) => lifeshock.answerTo(route, { method: "POST", body: new URLSearchParams(fields) });

  async function start(button) {
    const { id } = button.dataset;
    const chooser = button.closest(".offer").querySelector("select");
    if (button.ariaDisabled === "true") return;
    if (chooser && !chooser.value) {
      lifeshock.say("Choose a country first, or all of them.");
      chooser.focus();
      return;
    }
    const country = chooser ? chooser.value.replace("all", "") : button.dataset.country;
    if (!(await post("library/fetch", { id, country }))) return;
    const job = { download: id, country, state: "running", message: "Starting", fraction: null, sources: [] };
    jobs = [job, ...jobs.filter(({ download }) => download !== id)];
    followed.set(id, 0);
    asked += 1;
    paint();
    watch();
  }

  async function cancel({ dataset: { id } }) {
    const { started } = jobs.find(({ download }) => download === id);
    if (!(await post("library/cancel", { id }))) return;
    if (started) cancelling.add(started);
    paint();
  }

  lifeshock.completeOffers = () => {
    const keyOf = ({ dataset }) => `${dataset.id} ${dataset.country}`;
    const added = [...document.querySelectorAll(".offer .start")].filter((b) => known.get(b) !== keyOf(b));
    for (const button of added) {
      known.set(button, keyOf(button));
      const chooser = button.closest(".offer").querySelector("select");
      if (chooser) {
        chooser.dataset.id = button.dataset.id;
        chooser.value = chosen.get(button.dataset.id) ?? "";
      }
    }
    if (!added.length) return;
    paint();
    watch();
  };

  document.addEventListener("change", ({ target }) => {
    if (target.matches(".offer select")) chosen.set(target.dataset.id, target.value);
  });

  document.addEventListener("focusin", ({ target }) => {
    const kind = ["select", ".start", ".cancel"].find((kind) => target.matches(`.offer ${kind}`));
    focused = kind && { kind, id: target.dataset.id };
  });
  document.addEventListener("pointerdown", () => (focused = null));

  document.addEventListener("click", ({ target }) => {
    if (target.matches(".offer .start")) start(target);
    else if (target.matches(".offer .cancel")) cancel(target);
  });
})();
