// The stores of the Plan page's map, as one path for each colour. Plotly would make an element for each
// and style it twice at every drawing. It keeps their trace, and so still answers a hover or a click.
(() => {
  const UID = "stores";
  const SVG = "http://www.w3.org/2000/svg";
  const isStores = (trace) => trace.uid === UID;

  function withMarkers({ data, layout, config }, look) {
    const restyled = (trace) => (isStores(trace) ? { ...trace, marker: { ...trace.marker, ...look } } : trace);
    return { data: data.map(restyled), layout, config };
  }

  // A dot is a very short stroke with round ends, so it keeps its size while the wheel zooms.
  function dots(colour, size, strokes) {
    const path = document.createElementNS(SVG, "path");
    path.setAttribute("class", "store-dots");
    path.setAttribute("d", strokes);
    Object.assign(path.style, { stroke: colour, strokeWidth: size, strokeLinecap: "round", vectorEffect: "non-scaling-stroke" });
    return path;
  }

  function draw(plot) {
    for (const path of plot.querySelectorAll(".store-dots")) path.remove();
    const stores = internals.traces(plot).find(isStores);
    if (!stores) return;
    const { group, ...corner } = internals.layer(plot, UID);
    const strokes = {};
    for (const [n, colour] of stores.marker.color.entries()) {
      if (stores.x[n] === null || stores.y[n] === null) continue;
      const { x, y } = internals.pixelOf(plot, stores.x[n], stores.y[n]);
      strokes[colour] = `${strokes[colour] ?? ""}M${(x - corner.x).toFixed(2)},${(y - corner.y).toFixed(2)}h.01`;
    }
    for (const colour in strokes) group.append(dots(colour, stores.marker.size, strokes[colour]));
  }

  window.storeDots = {
    // The figure to draw. To Plotly a limit of 0 markers means no limit, so one is left, unseen.
    takeOver: (figure) => withMarkers(figure, { maxdisplayed: 1, opacity: 0 }),

    // The figure for a picture, which Plotly draws afresh and alone.
    handBack: (plot) => withMarkers(plot, { maxdisplayed: 0, opacity: 1 }),

    follow(plot) {
      plot.on("plotly_afterplot", () => draw(plot));
      draw(plot);
    },
  };
})();
