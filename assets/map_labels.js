// Keeps the units and names of facilities legible where their markers overlap, on every map and in the
// report. That depends on the map's size and zoom, so it is done here, after each drawing.
(() => {
  const DIRECTIONS = [[1, 0], [-1, 0], [0, -1], [0, 1], [0.7, -0.7], [-0.7, -0.7], [0.7, 0.7], [-0.7, 0.7]];
  const DIGIT_HEIGHT = 0.7; // of a label's box
  const SPACE = 1.5;
  const GRAZE = 3; // of a marker's rim, which a name may cover

  function extent(element, tall = 1) {
    const { x, y, width, height } = element.getBoundingClientRect();
    return { x: x + width / 2, y: y + height / 2, rx: width / 2, ry: (tall * height) / 2 };
  }

  const touchesLabel = (a, b) =>
    Math.abs(a.x - b.x) < a.rx + b.rx + SPACE && Math.abs(a.y - b.y) < a.ry + b.ry + SPACE;

  const touchesDisc = (label, disc) =>
    Math.hypot(
      Math.max(Math.abs(label.x - disc.x) - label.rx, 0),
      Math.max(Math.abs(label.y - disc.y) - label.ry, 0),
    ) < disc.rx;

  // Places round the marker itself, and then clear of the one that covers it.
  function beside(label, discs) {
    return discs.flatMap(({ x, y, rx }) =>
      DIRECTIONS.map(([dx, dy]) => ({
        ...label,
        x: x + dx * (rx + SPACE) + Math.sign(dx) * label.rx,
        y: y + dy * (rx + SPACE) + Math.sign(dy) * label.ry,
      })),
    );
  }

  // A covered label steps aside. One with nowhere to go is hidden until a zoom makes room.
  function arrange(plot) {
    const texts = internals.labels(plot, "units").reverse(); // top first
    for (const text of texts) text.style.translate = "";
    const discs = internals.markers(plot, "units").reverse().map((point) => extent(point));
    const labels = texts.map((text) => extent(text, DIGIT_HEIGHT));
    const placed = [];
    const isFree = (spot) =>
      !placed.some((other) => touchesLabel(spot, other)) && !discs.some((disc) => touchesDisc(spot, disc));
    for (const [n, label] of labels.entries()) {
      const cover = discs.slice(0, n).find((disc) => touchesDisc(label, disc));
      const spot = cover ? beside(label, [discs[n], cover]).find(isFree) : label;
      if (cover && spot) placed.push(spot);
      Object.assign(texts[n].style, {
        visibility: spot ? "" : "hidden",
        translate: spot ? `${spot.x - label.x}px ${spot.y - label.y}px` : "",
        stroke: cover ? "white" : "",
        strokeWidth: "3px",
        paintOrder: "stroke",
      });
    }
    return { discs, placed };
  }

  // The names come most important first. One that would cover anything is hidden until a zoom.
  function thinNames(plot, { discs, placed }) {
    const texts = internals.labels(plot, "names");
    for (const [n, name] of texts.map((text) => extent(text, DIGIT_HEIGHT)).entries()) {
      const covers = (disc) => touchesDisc(name, { ...disc, rx: disc.rx - GRAZE });
      const free = !placed.some((other) => touchesLabel(name, other)) && !discs.some(covers);
      if (free) placed.push(name);
      texts[n].style.visibility = free ? "" : "hidden";
    }
  }

  const plots = document.getElementsByClassName("js-plotly-plot");
  const followed = new WeakSet();

  new MutationObserver(() => {
    for (const plot of plots) {
      if (followed.has(plot) || !plot.on) continue;
      followed.add(plot);
      const tidy = () => thinNames(plot, arrange(plot));
      plot.on("plotly_afterplot", tidy);
      tidy();
    }
  }).observe(document.body, { childList: true, subtree: true });
})();
