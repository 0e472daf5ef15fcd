// What the other scripts share. Dash loads them in the order of their names, so this one is first.
window.lifeshock = {};

lifeshock.make = (tag, properties = {}, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

lifeshock.save = (blob, name) => {
  const link = lifeshock.make("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
};

lifeshock.say = (words) => {
  document.querySelector(".toast")?.remove();
  const toast = lifeshock.make("p", { className: "toast", role: "alert" });
  document.body.append(toast);
  toast.textContent = words;
  setTimeout(() => toast.remove(), 2000 + 60 * words.length);
};

lifeshock.answerTo = async (address, options) => {
  document.body.classList.add("busy");
  try {
    const response = await fetch(address, options);
    if (response.ok) return response;
    lifeshock.say((await response.json()).error);
  } catch {
    lifeshock.say("The server did not take that: check that it is running, and try again.");
  } finally {
    document.body.classList.remove("busy");
  }
  return null;
};
