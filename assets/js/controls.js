// Dash's controls hide their focus from screen readers, call radio buttons a list, and leave
// number fields unnamed. This corrects their markup.
lifeshock.correctControls = () => {
  const each = (selector, correct) => {
    for (const element of document.querySelectorAll(selector)) {
      correct(element, element.closest("[data-control]").ariaLabel);
    }
  };
  each('.field .dash-dropdown-focus-target:not([hidden])', (input) => (input.hidden = true));
  each('.field button.dash-dropdown[tabindex="-1"]', (button) => (button.tabIndex = 0));
  const choose = document.getElementById("choose");
  if (choose) choose.ariaExpanded = `${document.documentElement.matches(".choosing")}`;
  each('.segments[role="listbox"]', (group, name) => {
    Object.assign(group, { role: "radiogroup", ariaLabel: name });
  });
  each(".segments label[aria-selected]", (label) => {
    Object.assign(label, { role: null, ariaSelected: null });
  });
  each(".slider input:not([aria-label]), .slider [role=slider]:not([aria-label])", (input, name) => {
    input.ariaLabel = input.matches(".dash-range-slider-min-input") ? `${name}, from` : name;
  });
};

// The buttons that ask nothing of the server.
(() => {
  async function copy(text, done, otherwise) {
    try {
      await navigator.clipboard.writeText(text);
      lifeshock.say(done);
    } catch {
      lifeshock.say(`The browser does not allow copying here: ${otherwise} instead.`);
    }
  }

  document.addEventListener("click", ({ target }) => {
    const words = target.closest("[data-copy]")?.dataset.copy;
    if (words) copy(words, "The sentences are copied.", "select the text");
    if (target.closest("#copy-link")) copy(location.href, "The link is copied.", "copy the address bar");
    if (target.closest("#choose")) {
      document.documentElement.classList.toggle("choosing");
      lifeshock.correctControls();
    }
  });
})();

// The briefing's menu closes after a choice, on a click elsewhere and on Escape.
(() => {
  const open = () => document.querySelector(".report-menu[open]");

  function close(menu) {
    if (menu.contains(document.activeElement)) menu.querySelector("summary").focus();
    menu.open = false;
  }

  document.addEventListener("click", ({ target }) => {
    if (open() && !target.closest(".report-menu summary")) close(open());
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && open() && close(open()));
})();
