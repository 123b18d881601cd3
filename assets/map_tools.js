// The Plan page's map, for showing: filling the window, and saved as a picture.
(() => {
  const SLIDE = { format: "png", width: 1280, height: 720, scale: 2, filename: "rlnet-map" };

  function fill(wanted) {
    document.querySelector(".map-panel")?.toggleAttribute("data-filling", wanted);
    document.getElementById("map-fill")?.setAttribute("aria-pressed", wanted);
  }

  document.addEventListener("click", ({ target }) => {
    if (target.closest("#map-fill")) fill(!target.closest("[data-filling]"));
    if (target.closest("#map-picture")) Plotly.downloadImage(document.querySelector("#map .js-plotly-plot"), SLIDE);
  });

  document.addEventListener("keydown", ({ key }) => key === "Escape" && fill(false));
})();
