// Says so when the server fails to answer or refuses, and brings the page up to date once it is back.
// Dash has no hook for either, so `fetch` is wrapped.
(() => {
  const RETRY_MS = 1000;
  const SILENT = "The server is not answering. Trying again…";
  const OUTAGES = {
    401: "You are signed out, so nothing on this page works.",
    403: "The server refuses this page's requests.",
    502: SILENT,
    503: SILENT,
    504: SILENT,
  };
  const TOO_LARGE = "That is too large for the server, or for a proxy before it. Send a smaller file, or a zip.";
  const send = window.fetch.bind(window);
  const set = (id, props) => dash_clientside.set_props(id, props);
  let waiting = false;

  function say(words) {
    const again = { namespace: "dash_html_components", type: "A", props: { href: location.href, children: "Sign in again" } };
    if (words || document.getElementById("offline")?.textContent) {
      set("offline", { children: words === OUTAGES[401] ? [words, again] : words });
    }
  }

  function catchUp() {
    set("study-changed", { data: Date.now() }); // a request that every page can make
    window.dispatchEvent(new Event("rlnet:reconnected"));
  }

  // The notice stays until a request of the page's own has been answered.
  async function waitForServer(words) {
    say(words);
    if (waiting) return;
    waiting = true;
    do await new Promise((resume) => setTimeout(resume, RETRY_MS));
    while (!(await send("/assets/icon.svg", { cache: "no-store" }).then((r) => r.ok, () => false)));
    waiting = false;
    catchUp();
  }

  function refused({ status }) {
    const words = status === 413 ? TOO_LARGE : `The server answered with error ${status}. Its log has the details.`;
    set("trouble", { children: words, is_open: true });
    window.dispatchEvent(new Event("rlnet:refused"));
  }

  window.fetch = async (...request) => {
    let answer;
    try {
      answer = await send(...request);
      await answer.clone().arrayBuffer(); // Dash would wait for ever on an answer that breaks off
    } catch (error) {
      if (error.name !== "AbortError") waitForServer(SILENT);
      throw error;
    }
    if (answer.status in OUTAGES) {
      waitForServer(OUTAGES[answer.status]);
      throw new TypeError(`Failed to fetch: ${answer.status}`); // Dash fails on reading a 401 twice
    }
    if (answer.status >= 400) refused(answer);
    else if (!waiting) say(null);
    return answer;
  };
})();
