// A button with data-copy puts that text on the clipboard.
document.addEventListener("click", async (event) => {
  const words = event.target.closest("[data-copy]")?.dataset.copy;
  if (!words) return;
  try {
    await navigator.clipboard.writeText(words);
    lifeshock.say("The sentences are copied.");
  } catch {
    lifeshock.say("The browser does not allow copying here: select the text instead.");
  }
});
