// The page's one request to the server: sent without delay, and never failing in silence.
(() => {
  const lifeshock = (window.lifeshock ??= {});
  const send = window.fetch;
  const answerTo = (address, options) => send(address, options).catch(() => null);
  let last = null;
  let early = null;

  // Dash needs a frame or two before it asks. The server works meanwhile, on a copy of the request.
  lifeshock.askEarly = (request) => {
    if (!last) return;
    const body = JSON.parse(last.options.body);
    body.inputs[0].value = request;
    early = { turn: request.turn, answer: answerTo(last.address, { ...last.options, body: JSON.stringify(body) }) };
  };

  window.fetch = async (address, options) => {
    if (!`${address}`.includes("_dash-update-component")) return send(address, options);
    last = { address, options };
    const { turn } = JSON.parse(options.body).inputs[0].value;
    const answer = early?.turn === turn ? early.answer : answerTo(address, options);
    early = null;
    const response = await answer;
    // Dash only logs a failed callback, which would leave old numbers under new controls.
    document.body.classList.toggle("stale", !response?.ok);
    if (response?.ok) return response;
    lifeshock.say("The server did not answer, so these are not the results of your last change.");
    return response ?? Promise.reject(new Error("no answer"));
  };
})();
