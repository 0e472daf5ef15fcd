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

// What is typed into a box is either sent or taken back, so that it never stands over other results.
(() => {
  const OF_SLIDER = ".slider input[type=number]";
  const BOX = `${OF_SLIDER}, [data-control^=typed-]:not([data-control^=typed-draft]) input`;
  let typing = null; // the box, and what it held before

  // React follows a box only through the events of typing.
  function put(input, text) {
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(input, text);
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }

  lifeshock.isTyping = () => Boolean(typing?.input.isConnected) && typing.input.value !== typing.held;

  lifeshock.forgetTyping = () => {
    if (lifeshock.isTyping()) put(typing.input, typing.held);
    typing = null;
  };

  lifeshock.boxInUse = () => {
    const input = document.activeElement;
    if (!input?.matches(OF_SLIDER)) return null;
    const field = input.closest("[data-control]");
    return { control: field.dataset.control, index: [...field.querySelectorAll(OF_SLIDER)].indexOf(input) };
  };

  // Dash would put a bound in the place of an empty box, or of a number out of range, without a word.
  function check(input) {
    const boxes = [...input.closest(".slider").querySelectorAll(OF_SLIDER)];
    const [isFirst, isLast] = [input === boxes[0], input === boxes.at(-1)];
    const [low, high] = [+input.min + !isFirst, +input.max - !isLast]; // a range is two years or more
    const value = input.valueAsNumber;
    if (Number.isInteger(value) && low <= value && value <= high) return;
    const wanted = `Give a whole number from ${low} to ${high}.`;
    const end = isFirst && value < low ? low : isLast && value > high ? high : null;
    lifeshock.say(`${wanted} ${end === null ? "The earlier value stays." : `The nearest, ${end}, is used.`}`);
    if (end === null) lifeshock.forgetTyping();
  }

  const on = (type, selector, act) =>
    document.addEventListener(type, (event) => event.target.matches?.(selector) && act(event.target, event), true);

  on("beforeinput", BOX, (input) => {
    if (typing?.input !== input) typing = { input, held: input.value };
  });
  on("focusout", BOX, (input) => {
    if (input.matches(OF_SLIDER) && lifeshock.isTyping()) check(input);
    typing = null;
  });
  // Dash sends a slider's box only when it is left. Enter and its arrows must do so too.
  const send = (input) => input.dispatchEvent(new FocusEvent("focusout", { bubbles: true }));
  on("change", OF_SLIDER, send);
  on("keydown", BOX, (input, { key }) => {
    if (key === "Escape") lifeshock.forgetTyping();
    else if (key === "Enter" && input.matches(OF_SLIDER)) send(input);
    else if (key === "Enter") typing = null;
  });
})();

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
