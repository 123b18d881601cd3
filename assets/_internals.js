// The only script that touches private parts of Plotly and Dash, each for want of a public one.
// pyproject.toml bounds their versions, and tests/browser/test_internals.py checks each function.
window.internals = {
  // Where a point of data is drawn, in pixels from the plot's corner. Null before the first drawing.
  pixelOf(plot, x, y) {
    const { xaxis, yaxis } = plot?._fullLayout ?? {};
    if (!xaxis) return null;
    const [across, down] = [xaxis.l2p(x), yaxis.l2p(y)];
    const inView = xaxis.visible && across >= 0 && across <= xaxis._length && down >= 0 && down <= yaxis._length;
    return { x: xaxis._offset + across, y: yaxis._offset + down, inView };
  },

  // The point of data at a pixel: the inverse of `pixelOf`.
  pointAt(plot, across, down) {
    const { xaxis, yaxis } = plot._fullLayout;
    return { x: xaxis.p2l(across - xaxis._offset), y: yaxis.p2l(down - yaxis._offset) };
  },

  // Whether an element is the part of a plot that takes the pointer.
  isPlotArea: (element) => element.matches?.(".nsewdrag") ?? false,

  // The visible traces. Those in `plot.data` may hold their arrays encoded.
  traces: (plot) => plot._fullData.filter((trace) => trace.visible === true),

  // The SVG elements of the trace with this uid, in the order of its points.
  markers: (plot, uid) => [...plot.querySelectorAll(`.trace${uid} .point`)],
  labels: (plot, uid) => [...plot.querySelectorAll(`.trace${uid} .textpoint text`)],

  // The SVG group of the trace with this uid, which moves with a drag, and the pixel of its origin.
  layer(plot, uid) {
    const { xaxis, yaxis } = plot._fullLayout;
    return { group: plot.querySelector(`.trace${uid}`), x: xaxis._offset, y: yaxis._offset };
  },

  // Whether any callback awaits its answer, or any graph its drawing.
  busy: () => Boolean(document.querySelector("._dash-loading-callback, .dash-graph--pending")),
};
