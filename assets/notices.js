// A notice tells why the last thing done did not work, so it goes once the planner moves on.
(() => {
  function dismissToast({ target }) {
    const acts = target.closest?.("button, a, input, select") && !target.closest("#trouble");
    if (acts) rlnet.change("trouble", { is_open: false });
  }

  // The parameters are checked as they are typed. Other forms are checked only when they are sent.
  function dismissComplaints({ target }) {
    if (target.closest(".parameters")) return;
    const own = target.closest(".field")?.querySelector(".field-error");
    const shared = target.closest(".modal-body, .panel")?.querySelector(":scope > .field-error");
    for (const { id, textContent } of [own, shared].filter(Boolean)) {
      if (textContent) dash_clientside.set_props(id.startsWith("{") ? JSON.parse(id) : id, { children: null });
    }
  }

  for (const type of ["click", "input"]) document.addEventListener(type, dismissToast, { capture: true });
  document.addEventListener("input", dismissComplaints, { capture: true });
})();
