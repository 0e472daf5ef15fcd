// Uploads and the library. dcc.Upload is not used: it is silent about a large file.
(() => {
  const { answerTo } = lifeshock;
  const TYPED = "typed-draft:";
  const SLOW = 400; // milliseconds
  const afterAnswer = new Map(); // from a version of the preview to the one that our own answer made
  let queue = Promise.resolve(true);
  let waiting = 0;
  let pressed = false;
  let unsent = null; // the field that is being typed in

  const shownVersion = () => document.querySelector(".draft")?.dataset.version ?? "";
  const latest = (version) => (afterAnswer.has(version) ? latest(afterAnswer.get(version)) : version);
  const questionOf = (field) => field.closest(`[data-control^="${TYPED}"]`)?.dataset.control.slice(TYPED.length);

  // A new page would wipe what is being typed, close an open list, or pull a button from under a press.
  lifeshock.atRest = async () => {
    const onDraft = () => document.querySelector(".draft") && new URLSearchParams(location.search).get("tab") === "data";
    const isChoosing = () => document.querySelector('.draft .dash-dropdown[aria-expanded="true"]');
    while (onDraft() && (pressed || waiting || unsent?.isConnected || isChoosing())) {
      await new Promise((resume) => setTimeout(resume, 30));
    }
    if (!waiting) queue = Promise.resolve(true);
  };

  function showWork(words) {
    const bar = lifeshock.make("progress", { ariaLabel: words });
    const stage = lifeshock.make("small", { ariaHidden: "true" }, "Waiting for the server");
    const status = lifeshock.make("p", { className: "working", role: "status" }, words, bar, stage);
    let timer = setTimeout(follow, SLOW);
    async function follow() {
      if (!status.isConnected) document.body.append(status);
      const step = await fetch("uploads/progress").then((answer) => answer.json()).catch(() => null);
      if (step) stage.textContent = step.what;
      if (step?.total) bar.value = step.done / step.total;
      else bar.removeAttribute("value");
      timer &&= setTimeout(follow, SLOW);
    }
    return () => {
      clearTimeout(timer);
      timer = null;
      status.remove();
    };
  }

  async function send(route, { fields, files = [], words }) {
    const body = new FormData();
    const version = latest(fields.version);
    for (const [name, value] of Object.entries({ ...fields, version })) if (value !== undefined) body.append(name, value);
    for (const file of files) body.append("files", file);
    const hideWork = showWork(words);
    const response = await answerTo(route, { method: "POST", body });
    document.body.classList.add("busy"); // until the page follows
    const done = await response?.json().catch(() => null);
    hideWork();
    if (done?.version) afterAnswer.set(version, done.version);
    return done;
  }

  // One after the other, so that Save waits for the answer before it. After a refusal or a save,
  // what was clicked on the old page is dropped.
  function post(route, request) {
    waiting++;
    queue = queue.then(async (allWentWell) => {
      const done = allWentWell || request.files ? await send(route, request) : null;
      waiting--;
      if (done?.link) lifeshock.go(done.link);
      else if (!waiting) lifeshock.refresh("", request.files || route === "uploads/correct" ? "draft" : undefined);
      return Boolean(done) && !done.link;
    });
  }

  lifeshock.answer = (question, answer) => {
    const fields = { question, answer, version: shownVersion() };
    post("uploads/answer", { fields, words: "Reading the files again…" });
  };

  function sendTyped() {
    const field = unsent;
    unsent = null;
    if (field) lifeshock.answer(questionOf(field), field.value);
  }

  // Dash reports a field a few frames after the click that left it, which is too late for Save.
  document.addEventListener("input", ({ target }) => questionOf(target) && (unsent = target));
  document.addEventListener("focusout", sendTyped);
  document.addEventListener("keydown", ({ key, isComposing }) => key === "Enter" && !isComposing && sendTyped());
  document.addEventListener("pointerdown", ({ button, target }) => (pressed = !button && Boolean(target.closest(".draft"))), true);
  for (const kind of ["pointerup", "pointercancel"]) document.addEventListener(kind, () => (pressed = false), true);

  function act(button) {
    const { action, id, replace } = button.dataset;
    sendTyped();
    const version = button.closest(".draft") ? shownVersion() : undefined;
    if (replace && (waiting || latest(version) !== version)) {
      lifeshock.say("Nothing was replaced, as your last answer may change what would be lost: check it, and try again.");
    } else if (action !== "library/remove" || confirm(`Delete ${id} from the library?`)) {
      const isReading = ["uploads/take-out", "uploads/correct"].includes(action);
      const words = isReading ? "Reading the files again…" : "One moment…";
      post(action, { fields: { id, replace, version }, words });
    }
  }

  function upload(zone, files) {
    const limit = Number(zone.dataset.limit);
    if (files.reduce((sum, file) => sum + file.size, 0) > limit) {
      lifeshock.say(`An upload may be ${limit / 1e6} MB at most: zip it, or use lifeshock import.`);
    } else if (files.length) {
      const words = `Reading ${files.length > 1 ? `${files.length} files` : files[0].name}…`;
      post("uploads", { fields: {}, files, words });
    }
  }

  function fillDropzone(zone) {
    const input = lifeshock.make("input", { type: "file", multiple: true });
    input.onchange = () => {
      upload(zone, [...input.files]);
      input.value = "";
    };
    const label = lifeshock.make("label", {}, "Drop files here, or choose them", input);
    label.ondragover = (event) => event.preventDefault();
    label.ondrop = (event) => {
      event.preventDefault();
      upload(zone, [...event.dataTransfer.files]);
    };
    zone.append(label);
  }

  lifeshock.completeDataTab = () => {
    document.querySelectorAll(".dropzone:empty").forEach(fillDropzone);
    lifeshock.completeOffers();
  };

  document.addEventListener("click", async (event) => {
    const button = event.target.closest("[data-action]");
    const link = event.target.closest("a.download");
    if (button) {
      act(button);
    } else if (link) {
      event.preventDefault(); // so that a refusal shows as a sentence, not as a page of JSON
      const response = await answerTo(link.href);
      const name = response?.headers.get("Content-Disposition").match(/"(.*)"/)[1];
      if (response) lifeshock.save(await response.blob(), name);
    }
  });
})();
