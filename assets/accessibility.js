// Dash's controls hide their focus from screen readers, call radio buttons a list, and leave
// number fields unnamed. This corrects their markup.
(window.lifeshock ??= {}).correctControls = () => {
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
