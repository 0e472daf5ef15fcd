// The page's one request to the server: sent without delay, and never failing in silence.
(() => {
  const lifeshock = (window.lifeshock ??= {});
  const FRESH = 1000; // milliseconds
  const send = window.fetch;
  const answerTo = (address, options) => send(address, options).catch(() => null);
  let last = null;
  let early = null;

  const isAsked = ({ query, changed }) =>
    early?.query === query && early.changed === changed && performance.now() - early.at < FRESH;

  // Dash needs a frame or two before it asks. The server works meanwhile, on a copy of the request.
  lifeshock.askEarly = (request) => {
    if (!last || isAsked(request)) return;
    const body = JSON.parse(last.options.body);
    body.inputs[0].value = request;
    const answer = answerTo(last.address, { ...last.options, body: JSON.stringify(body) });
    early = { ...request, at: performance.now(), answer };
  };

  window.fetch = async (address, options) => {
    if (!`${address}`.includes("_dash-update-component")) return send(address, options);
    last = { address, options };
    const answer = isAsked(JSON.parse(options.body).inputs[0].value) ? early.answer : answerTo(address, options);
    early = null;
    const response = await answer;
    // Dash only logs a failed callback, which would leave old numbers under new controls.
    document.body.classList.toggle("stale", !response?.ok);
    if (response?.ok) return response;
    lifeshock.say("The server did not answer, so these are not the results of your last change.");
    return response ?? Promise.reject(new Error("no answer"));
  };
})();
