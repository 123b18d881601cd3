// Functions that a grid's column definitions may call by name.
(() => {
  const DUST = 1e-9;
  const formatters = {};

  function formatter(format) {
    const decimals = (digits) => ({ minimumFractionDigits: digits, maximumFractionDigits: digits });
    const named = { amount: { maximumSignificantDigits: 3 }, share: { style: "percent", ...decimals(1) } };
    const options = named[format] ?? decimals(Number(format.match(/\.(\d+)/)?.[1] ?? 0));
    return new Intl.NumberFormat("en-US", { ...options, signDisplay: "negative" });
  }

  window.dashAgGridFunctions = {
    ...window.dashAgGridFunctions,

    // The arrow keys move within a grid. Were Tab to visit each cell, nobody could get past it.
    tabOut: ({ editing, nextCellPosition }) => (editing && nextCellPosition) || false,

    formatNumber(value, format) {
      if (typeof value !== "number") return value ?? "";
      if (format === "amount" && Math.abs(value) >= 100) format = ",.0f";
      if (format === ",.0f" && value > DUST && value < 0.5) return "<1";
      // As in the sentences, a share that is neither none nor all never reads as 0% or 100%.
      if (format === "share" && value > DUST && value < 1 - DUST) value = Math.min(Math.max(value, 0.001), 0.999);
      return (formatters[format] ??= formatter(format)).format(value);
    },
  };
})();
