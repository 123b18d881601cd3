// The server also sets the list of samples, to name the loaded network, and its answer can land
// between a pick and the request for it. So a pick is taken from the event, and kept apart.
document.addEventListener(
  "change",
  ({ target }) => target.id === "sample" && dash_clientside.set_props("sample-picked", { data: target.value }),
  { capture: true },
);
