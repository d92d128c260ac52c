// Dash's polyfill swaps these for slower copies, which Plotly calls thousands of times a chart.
// This runs before the polyfill, and puts the browser's own back once it has run.
{
  const { parseFloat: toFloat, parseInt: toInteger } = window;
  const { trim } = String.prototype;
  addEventListener("DOMContentLoaded", () => {
    Object.assign(window, { parseFloat: toFloat, parseInt: toInteger });
    Object.assign(String.prototype, { trim });
  });
}
