// Loads Plotly, and draws figures with it.
import { state } from "./store.mjs";
import { whileWorking } from "./waiting.mjs";

// Plotly's own toolbar stays off: its pictures lack the title, and it can upload to a cloud.
const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false };

/** @type {Promise<PlotlyLibrary> | undefined} */
let plotly;

export function loadPlotly() {
  plotly ??= new Promise((resolve) => {
    const attempt = () => {
      const script = Object.assign(document.createElement("script"), {
        src: state.plotlyAddress,
        onload: () => resolve(window.Plotly),
        onerror: () => setTimeout(attempt, 2000),
      });
      document.head.append(script);
    };
    attempt();
  });
  return plotly;
}

/**
 * @param {Element} element
 * @param {Figure} figure
 */
export function draw(element, figure, size = {}, config = {}) {
  return whileWorking(async () => {
    const Plotly = await loadPlotly();
    // Plotly writes into what it is given.
    const { data, layout } = structuredClone(figure);
    if (element.isConnected)
      await Plotly.react(element, data, { ...layout, ...size }, { ...CONFIG, ...config });
  });
}
