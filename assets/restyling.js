// Drops Bootstrap's hover rules for tables and file inputs, which no page here uses. With either, Chromium
// styles all of a plot again as the pointer enters or leaves it, which happens twice in each click.
for (const sheet of document.styleSheets) {
  if (!sheet.href?.startsWith(`${location.origin}/bootstrap/`)) continue;
  for (const [n, rule] of Object.entries(sheet.cssRules).reverse()) {
    if (/:hover( > \*|\S*::.*file)/.test(rule.selectorText)) sheet.deleteRule(n);
  }
}
