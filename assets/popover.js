// Closes the popovers of rlnet/web/widgets.py on a click elsewhere, or on Escape.
(() => {
  const opened = () => document.querySelectorAll(".popup[open]");

  document.addEventListener(
    "pointerdown",
    ({ target }) => opened().forEach((popup) => (popup.open = popup.contains(target))),
    { capture: true },
  );

  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    for (const popup of opened()) {
      popup.open = false;
      popup.querySelector("summary").focus();
    }
  });
})();
