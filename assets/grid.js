// Functions that a grid's column definitions may call by name.
window.dashAgGridFunctions = {
  ...window.dashAgGridFunctions,

  formatNumber(value, format) {
    if (value === null || value === undefined || value === "") return "";
    if (typeof value !== "number") return value;
    const decimals = (digits) => ({ minimumFractionDigits: digits, maximumFractionDigits: digits });
    const formats = {
      amount: { maximumFractionDigits: Math.abs(value) >= 1000 ? 0 : 2 },
      share: { style: "percent", ...decimals(1) },
    };
    const options = formats[format] ?? decimals(Number(format.match(/\.(\d+)/)?.[1] ?? 0));
    return value.toLocaleString("en-US", options);
  },
};
