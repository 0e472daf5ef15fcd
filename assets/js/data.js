// Uploads and the library. dcc.Upload is not used: it is silent about a large file.
(() => {
  const { answerTo } = lifeshock;

  lifeshock.post = async (route, fields = {}, files = []) => {
    const body = new FormData();
    for (const [name, value] of Object.entries(fields)) body.append(name, value);
    for (const file of files) body.append("files", file);
    const response = await answerTo(route, { method: "POST", body });
    const link = response && (await response.json()).link;
    if (link) lifeshock.go(link);
    else lifeshock.refresh();
  };

  function upload(zone, files) {
    const limit = Number(zone.dataset.limit);
    if (files.reduce((sum, file) => sum + file.size, 0) > limit) {
      lifeshock.say(`An upload may be ${limit / 1e6} MB at most: zip it, or use lifeshock import.`);
    } else if (files.length) {
      lifeshock.post("uploads", {}, files);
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
      const { action, id } = button.dataset;
      if (action !== "library/remove" || confirm(`Delete ${id} from the library?`)) {
        lifeshock.post(action, id ? { id } : {});
      }
    } else if (link) {
      event.preventDefault(); // so that a refusal shows as a sentence, not as a page of JSON
      const response = await answerTo(link.href);
      const name = response?.headers.get("Content-Disposition").match(/"(.*)"/)[1];
      if (response) lifeshock.save(await response.blob(), name);
    }
  });
})();
