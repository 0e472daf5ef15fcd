// The URL is the page's whole state. Links, controls and charts change it; the server answers it.
(() => {
  const FRESH = 1000; // milliseconds
  let early = null;
  let turn = 0;
  let focused = null;
  let base = "";
  let shownQuery = "";
  let box = null;
  let byControl = false;
  let tab = null;

  const request = (changed = "") => {
    document.body.classList.add("busy");
    return { query: location.search, changed, turn: ++turn };
  };

  // Dash needs a frame or two before it calls `show`, so the server is asked as soon as it can be.
  function ask({ query, changed }) {
    if (early?.query === query && early.changed === changed && performance.now() - early.at < FRESH) return;
    const body = new URLSearchParams({ query, changed, before: changed && shownQuery });
    const parts = fetch("_page", { method: "POST", body })
      .then((response) => (response.ok ? response.json() : null))
      .catch(() => null);
    early = { query, changed, at: performance.now(), parts };
  }

  async function show(asked) {
    ask(asked);
    const answer = early.parts;
    early = null;
    const parts = await answer;
    await lifeshock.atRest();
    if (asked.turn !== turn) throw dash_clientside.PreventUpdate;
    box = lifeshock.boxInUse();
    byControl = Boolean(asked.changed);
    // Reading an upload takes a while, in which the user may have moved on.
    focused = document.activeElement?.closest(".draft [data-control]")?.dataset.control ?? focused;
    // Old numbers must not stand under new controls.
    document.body.classList.toggle("stale", !parts);
    if (parts) return parts;
    lifeshock.say("The server did not answer, so these are not the results of your last change.");
    throw dash_clientside.PreventUpdate;
  }

  lifeshock.refresh = (changed, focus) => {
    focused = focus ?? focused ?? document.activeElement?.closest("[data-control]")?.dataset.control;
    const data = request(changed);
    ask(data);
    dash_clientside.set_props("request", { data });
  };

  // "?…" replaces the query. "&key=value" changes those keys, and an empty value removes one.
  function queryAfter(target) {
    if (!target.startsWith("&")) return target;
    const params = new URLSearchParams(base);
    for (const [key, value] of new URLSearchParams(target)) {
      if (value) params.set(key, value);
      else params.delete(key);
    }
    return `?${params}`;
  }

  lifeshock.go = (target, changed) => {
    base = queryAfter(target);
    history.pushState(null, "", base);
    lifeshock.refresh(changed);
  };

  // A press on a switch says what will be asked, well before Dash reports the change.
  function foresee({ target }) {
    const input = target.closest(".segments label")?.querySelector("input");
    if (!input || (input.checked && target !== input)) return;
    const changed = input.closest("[data-control]").dataset.control;
    ask({ query: queryAfter(`&${new URLSearchParams({ [changed]: input.value })}`), changed });
  }
  for (const kind of ["pointerdown", "click"]) document.addEventListener(kind, foresee, true);

  function controlChanged() {
    const inputs = dash_clientside.callback_context.inputs_list[0];
    const triggered = dash_clientside.callback_context.triggered_id;
    const control = inputs.find(({ id }) => id.key === triggered?.key && id.slot === triggered.slot);
    if (!control) return;
    const { id, value } = control;
    const text = Array.isArray(value) ? value.join(id.key === "years" ? "-" : ";") : `${value ?? ""}`;
    const isForUpload = id.key.startsWith("draft:");
    if (text === id.shown || (isForUpload && id.slot === "typed")) return; // `data.js` sends those
    focused = id.slot === "typed" ? null : `${id.slot}${id.key}`;
    if (isForUpload) {
      lifeshock.answer(id.key.slice(6), Array.isArray(value) ? value.join("\n") : text);
    } else if (id.key === "country" && text.startsWith("?")) {
      lifeshock.go(text);
    } else {
      lifeshock.go(`&${new URLSearchParams({ [id.key]: text })}`, id.key);
    }
  }

  function restoreFocus() {
    const named = (name) => document.querySelector(`[data-control="${CSS.escape(name)}"]`);
    // A question that is answered takes its control with it, and so does a file that is removed.
    const instead = () => focused.includes("draft") && (named("draft") ?? named("upload"));
    const owner = focused && (named(focused) ?? instead());
    focused = null;
    // A slider with a new value is a new element, and so are its boxes.
    if (box) return void named(box.control)?.querySelectorAll("input[type=number]")[box.index]?.focus();
    if (!owner || owner.contains(document.activeElement)) return;
    const inner = ["input:checked", "[role=slider]", "button", "input"].map((s) => owner.querySelector(s));
    (inner.find(Boolean) ?? owner).focus({ preventScroll: !owner.matches("h2, .file *") });
  }

  // They stand at the top of the page, and the control that they are about may be far below.
  function repeatUnseenNotices() {
    const edge = Math.max(0, document.getElementById("bar").getBoundingClientRect().bottom);
    const unseen = [...document.querySelectorAll("main > .notice")].filter((n) => n.getBoundingClientRect().top < edge);
    if (byControl && unseen.length) lifeshock.say(unseen.map((notice) => notice.textContent).join(" "));
  }

  function arrived(shown) {
    if (shown.query !== null) history.replaceState(null, "", `?${shown.query}`);
    base = shownQuery = shown.base;
    document.title = shown.title;
    document.documentElement.classList.toggle("present", shown.present);
    document.body.classList.remove("busy");
    const now = new URLSearchParams(base).get("tab");
    if (now !== tab) scrollTo(0, 0);
    tab = now;
    requestAnimationFrame(() => {
      lifeshock.correctControls();
      lifeshock.completeDates();
      restoreFocus();
      repeatUnseenNotices();
      lifeshock.drawPlots();
    });
  }

  window.dash_clientside = Object.assign(window.dash_clientside ?? {}, {
    lifeshock: { start: () => request(), show, controlChanged, arrived },
  });

  addEventListener("popstate", () => {
    lifeshock.forgetTyping();
    if (location.search.slice(1) !== base) lifeshock.refresh();
  });

  document.addEventListener("click", (event) => {
    const link = event.target.closest('a[href^="?"]');
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      lifeshock.go(link.getAttribute("href"));
    }
  });

  // Ahead of the other listeners, as Escape first closes whatever is open.
  addEventListener(
    "keydown",
    ({ key }) => {
      if (key !== "Escape" || !document.documentElement.matches(".present")) return;
      const open = "dialog[open], [role=dialog], .dash-dropdown-content, .report-menu[open], .dragged";
      if (!document.querySelector(open) && !lifeshock.isTyping()) lifeshock.go("&present=");
    },
    true,
  );

  document.addEventListener("keydown", (event) => {
    if (event.key === " " && event.target.matches('a[role="button"]')) {
      event.preventDefault();
      event.target.click();
    } else if (!(event.altKey || event.ctrlKey || event.metaKey || event.target.closest(".field, .exports, [role=dialog]"))) {
      const turner = document.querySelector(`a[data-key~="${CSS.escape(event.key)}"]`);
      const pageScrolls = event.key.startsWith("Page") && !document.documentElement.matches(".present");
      if (turner && !pageScrolls) {
        event.preventDefault();
        turner.click();
      }
    }
  });
})();
