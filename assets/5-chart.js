// A chart's card: its texts, the Plotly figure, the table view and the downloads.
"use strict";
{
  const { h, classes, fill, state, useTexts, setWorking, notify, requestFile, edit } = vaxdash;
  const USUAL_HEIGHT_PX = 230;
  // Plotly's own toolbar stays off: its pictures lack the title, and it can upload to a cloud.
  const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false };

  let plotly;
  function loadPlotly() {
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

  async function draw(element, figure, size = {}, config = {}) {
    const task = {};
    setWorking(task, true);
    try {
      const Plotly = await loadPlotly();
      // Plotly writes into what it is given.
      const { data, layout } = structuredClone(figure);
      if (element.isConnected) await Plotly.react(element, data, { ...layout, ...size }, { ...CONFIG, ...config });
    } finally {
      setWorking(task, false);
    }
  }

  function saveBlob(name, blob) {
    const href = URL.createObjectURL(blob);
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  const decoded = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const report = (problem) => notify(typeof problem === "string" ? problem : state.texts.failed);

  const download = (request) =>
    requestFile(request).then(({ name, content }) => saveBlob(name, new Blob([decoded(content)])));

  async function pictureOf(request, format) {
    const { figure, scale } = await requestFile({ ...request, kind: "picture" });
    const { width, height } = figure.layout;
    const isPng = format === "png";
    const options = { format, width, height, scale: isPng ? scale : 1, imageDataOnly: true };
    const image = await (await loadPlotly()).toImage(figure, options);
    return new Blob([isPng ? decoded(image) : image], { type: isPng ? "image/png" : "image/svg+xml" });
  }

  async function copyPicture(request) {
    const picture = pictureOf(request, "png");
    try {
      // Given as a promise, since Safari allows copying only during the click itself.
      await navigator.clipboard.write([new ClipboardItem({ "image/png": picture })]);
      notify(state.texts.copied);
    } catch {
      // Browsers offer no clipboard to a page served over plain HTTP.
      saveBlob(`vaxdash-${request.name}.png`, await picture);
      notify(state.texts.cannotCopy);
    }
  }

  function Plot({ block, label }) {
    const element = React.useRef();
    const latest = React.useRef();
    const height = block.height ?? USUAL_HEIGHT_PX;
    const paint = async () => {
      const plot = element.current;
      if (!plot?.clientWidth) return;
      latest.current.width = plot.clientWidth;
      await draw(plot, block.figure, { width: plot.clientWidth, height });
      plot.removeAllListeners?.("plotly_click");
      if (!block.click) return;
      plot.on?.("plotly_click", ({ points: [{ customdata }] }) => {
        if (!customdata) return;
        const { paths, also } = block.click;
        const values = paths.map((path, index) => [path, customdata[index]]);
        edit(paths[0], { changes: { ...also, ...Object.fromEntries(values) } });
      });
    };
    // Often only a chart's footnote changes, and drawing is the slowest step in the browser.
    const content = React.useMemo(() => JSON.stringify([block.figure, block.click, height]), [block]);
    React.useLayoutEffect(() => {
      latest.current = { paint };
      paint();
    }, [content]);
    React.useEffect(() => {
      const plot = element.current;
      const observer = new ResizeObserver(() => {
        if (plot.clientWidth !== latest.current.width) latest.current.paint();
      });
      observer.observe(plot);
      return () => {
        observer.disconnect();
        window.Plotly?.purge(plot);
      };
    }, []);
    return h("div", { className: "plot", role: "img", "aria-label": label },
      h("div", { ref: element, style: { height } }));
  }

  function DataTable({ table, label }) {
    const cell = (tag, scope) => (text, index) =>
      h(tag, { key: index, scope, className: table.numeric[index] ? "numeric" : undefined }, text);
    const row = (cells, key) =>
      h("tr", { key }, cells.map((text, index) => (index ? cell("td") : cell("th", "row"))(text, index)));
    return h("div", { className: "scroller", tabIndex: 0, role: "group", "aria-label": label },
      h("table", { className: "data-table" },
        h("thead", null, h("tr", null, table.header.map(cell("th", "col")))),
        h("tbody", null, table.rows.map(row))));
  }

  function Tool({ name, label, action, ...attributes }) {
    const onClick = () => Promise.resolve(action()).catch(report);
    const button = { type: "button", "aria-label": label, title: label, onClick, ...attributes };
    return h("button", button, name);
  }

  function CsvTool({ request }) {
    const label = fill(useTexts().download, { format: "CSV" });
    return h(Tool, { name: "CSV", label, action: () => download({ ...request, kind: "csv" }) });
  }

  // `source` is the request that gave this chart, so an export matches what is on screen.
  function ChartCard({ block, source }) {
    const texts = useTexts();
    const [asTable, setAsTable] = React.useState(false);
    const [fetched, setFetched] = React.useState({});
    const request = { ...source, name: block.name };
    React.useEffect(() => {
      if (!asTable || block.table) return;
      requestFile({ ...request, kind: "table" }).then(({ table }) => setFetched({ block, table }), report);
    }, [asTable, block]);
    const table = block.table ?? (fetched.block === block ? fetched.table : null);
    const picture = (format) => h(Tool, {
      name: format.toUpperCase(),
      label: fill(texts.download, { format: format.toUpperCase() }),
      action: async () => saveBlob(`vaxdash-${block.name}.${format}`, await pictureOf(request, format)),
    });
    const exports = source && h(React.Fragment, null, picture("png"), picture("svg"),
      h(Tool, { name: texts.copy, label: texts.copyPicture, action: () => copyPicture(request) }),
      h(CsvTool, { request }));
    return h("section", { className: classes("card chart", block.click && "clickable"), "data-chart-name": block.name },
      h("h2", null, block.title),
      h("p", { className: "subtitle" }, block.subtitle),
      asTable
        ? h("div", { className: "table-view", style: { height: block.height ?? USUAL_HEIGHT_PX } },
          table ? h(DataTable, { table, label: block.title }) : texts.working)
        : h(Plot, { block, label: `${block.title} ${block.subtitle}` }),
      h("p", { className: "footnote" }, block.footnote),
      h("div", { className: "tools", role: "group", "aria-label": block.title },
        h(Tool, { name: texts.table, "aria-pressed": asTable, action: () => setAsTable(!asTable) }),
        exports));
  }

  function Listing({ block, source }) {
    const texts = useTexts();
    const label = block.title || texts.table;
    return h("section", { className: "card listing", "data-chart-name": block.name },
      block.title && h("h2", null, block.title),
      h(DataTable, { table: block.table, label }),
      source && h("div", { className: "tools", role: "group", "aria-label": label },
        h(CsvTool, { request: { ...source, name: block.name } }),
        block.inWorkbook &&
          h(Tool, { name: texts.workbook, action: () => download({ ...source, kind: "workbook" }) })));
  }

  Object.assign(vaxdash, { ChartCard, Listing, loadPlotly, draw, download });
}
