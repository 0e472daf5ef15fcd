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
