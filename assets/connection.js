// Says so when the server stops answering, and brings the page up to date once it is back.
(() => {
  const RETRY_MS = 1000;
  const send = window.fetch.bind(window);
  let lost = false;

  function say(words) {
    window.dash_clientside.set_props("offline", { children: words });
  }

  async function waitForServer() {
    lost = true;
    say("The server is not answering. Trying again…");
    while (!(await send("/assets/icon.svg", { cache: "no-store" }).then((r) => r.ok, () => false))) {
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
    lost = false;
    say(null);
    window.dispatchEvent(new Event("rlnet:reconnected"));
  }

  // Dash waits for ever on an answer that breaks off, so it gets only those that arrived whole.
  async function wholeAnswer(...request) {
    const answer = await send(...request);
    await answer.clone().arrayBuffer();
    return answer;
  }

  // Dash has no hook for a request that gets no answer.
  window.fetch = (...request) =>
    wholeAnswer(...request).catch((error) => {
      if (!lost && error.name !== "AbortError") waitForServer();
      throw error;
    });
})();
