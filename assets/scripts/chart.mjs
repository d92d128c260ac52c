// A chart's or table's card: its texts, the figure, the table view and the downloads.
import { copyPicture, download, pictureOf, reportProblem, saveBlob } from "./downloads.mjs";
import { button, classes, fill, h, useElement } from "./elements.mjs";
import { draw } from "./plotting.mjs";
import { requestFile } from "./requests.mjs";
import { edit } from "./session.mjs";
import { useTexts } from "./store.mjs";

const USUAL_HEIGHT_PX = 230;

/** @type {(click: NonNullable<ChartBlock["click"]>, values: unknown[]) => void} */
function choose({ paths, also }, values) {
  const chosen = paths.map((path, index) => [path, values[index]]);
  edit(paths[0], { changes: { ...also, ...Object.fromEntries(chosen) } });
}

/** @param {{block: ChartBlock}} props */
function KeyboardChoices({ block: { click, title } }) {
  const group = useElement("div");
  if (!click?.buttons.length) return null;
  const buttons = click.buttons.map(([label, values]) => {
    const take = () => {
      choose(click, values);
      group.current.focus({ preventScroll: true }); // this button may be about to go
    };
    return button(label, take, { key: label, className: "offer" });
  });
  const props = { ref: group, tabIndex: -1, role: "group", "aria-label": title };
  return h("div", { ...props, className: "keyboard-choices" }, buttons);
}

/** @param {{block: ChartBlock, label: string}} props */
function Plot({ block, label }) {
  /** @type {{current: PlotElement}} */
  const element = useElement("div");
  const latest = React.useRef({ paint: async () => {}, width: 0 });
  const height = block.height ?? USUAL_HEIGHT_PX;
  const paint = async () => {
    const plot = element.current;
    if (!plot?.clientWidth) return;
    latest.current.width = plot.clientWidth;
    await draw(plot, block.figure, { width: plot.clientWidth, height });
    plot.removeAllListeners?.("plotly_click");
    const { click } = block;
    if (!click) return;
    plot.on?.("plotly_click", ({ points: [{ customdata }] }) => {
      if (customdata) choose(click, customdata);
    });
  };
  // Often only a chart's footnote changes, and drawing is the slowest step in the browser.
  const content = React.useMemo(() => JSON.stringify([block.figure, block.click, height]), [block]);
  React.useLayoutEffect(() => {
    latest.current = { paint, width: 0 };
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
  return h(
    "div",
    { className: "plot", role: "img", "aria-label": label },
    h("div", { ref: element, style: { height } }),
  );
}

/** @param {{table: TableData, label: string}} props */
function DataTable({ table, label }) {
  /** @type {(tag: string, scope?: string) => (text: string, index: number) => React.ReactNode} */
  const cell = (tag, scope) => (text, index) =>
    h(
      tag,
      {
        key: index,
        scope,
        "data-label": table.header[index],
        className: table.numeric[index] ? "numeric" : undefined,
      },
      text,
    );
  /** @type {(cells: string[], key: number) => React.ReactNode} */
  const row = (cells, key) =>
    h(
      "tr",
      { key },
      cells.map((text, index) => (index ? cell("td") : cell("th", "row"))(text, index)),
    );
  return h(
    "div",
    { className: "scroller", tabIndex: 0, role: "group", "aria-label": label },
    h(
      "table",
      { className: "data-table" },
      h("thead", null, h("tr", null, table.header.map(cell("th", "col")))),
      h("tbody", null, table.rows.map(row)),
    ),
  );
}

/** @param {{name: string, label?: string, action: () => unknown} & React.AriaAttributes} props */
function Tool({ name, label, action, ...attributes }) {
  const onClick = () => Promise.resolve(action()).catch(reportProblem);
  const props = { type: "button", "aria-label": label, title: label, onClick, ...attributes };
  return h("button", props, name);
}

/** @param {{request: Omit<FileRequest, "kind">}} props */
function CsvTool({ request }) {
  const label = fill(useTexts().download, { format: "CSV" });
  return h(Tool, { name: "CSV", label, action: () => download({ ...request, kind: "csv" }) });
}

/**
 * `source` is the request that gave this chart, so an export matches what is on screen.
 * @param {{block: ChartBlock, source?: ViewRequest | null}} props
 */
export function ChartCard({ block, source }) {
  const texts = useTexts();
  const [asTable, setAsTable] = React.useState(false);
  const [fetched, setFetched] = React.useState(
    /** @type {{block?: ChartBlock, table?: TableData}} */ ({}),
  );
  const request = { ...source, name: block.name };
  React.useEffect(() => {
    if (!asTable || block.table) return;
    requestFile({ ...request, kind: "table" }).then(
      ({ table }) => setFetched({ block, table }),
      reportProblem,
    );
  }, [asTable, block]);
  const table = block.table ?? (fetched.block === block ? fetched.table : null);
  /** @param {string} format */
  const picture = (format) =>
    h(Tool, {
      name: format.toUpperCase(),
      label: fill(texts.download, { format: format.toUpperCase() }),
      action: async () =>
        saveBlob(`vaxdash-${block.name}.${format}`, await pictureOf(request, format)),
    });
  const exports =
    source &&
    h(
      React.Fragment,
      null,
      picture("png"),
      picture("svg"),
      h(Tool, { name: texts.copy, label: texts.copyPicture, action: () => copyPicture(request) }),
      h(CsvTool, { request }),
    );
  return h(
    "section",
    { className: classes("card chart", block.click && "clickable"), "data-chart-name": block.name },
    h("h2", null, block.title),
    h("p", { className: "subtitle" }, block.subtitle),
    asTable
      ? h(
          "div",
          { className: "table-view", style: { height: block.height ?? USUAL_HEIGHT_PX } },
          table ? h(DataTable, { table, label: block.title }) : texts.working,
        )
      : h(Plot, { block, label: `${block.title} ${block.subtitle}` }),
    h(KeyboardChoices, { block }),
    h("p", { className: "footnote" }, block.footnote),
    h(
      "div",
      { className: "tools", role: "group", "aria-label": block.title },
      h(Tool, { name: texts.table, "aria-pressed": asTable, action: () => setAsTable(!asTable) }),
      exports,
    ),
  );
}

/** @param {{block: ListingBlock, source?: ViewRequest | null}} props */
export function Listing({ block, source }) {
  const texts = useTexts();
  const label = block.title || texts.table;
  return h(
    "section",
    { className: "card listing", "data-chart-name": block.name },
    block.title && h("h2", null, block.title),
    h(DataTable, { table: block.table, label }),
    source &&
      h(
        "div",
        { className: "tools", role: "group", "aria-label": label },
        h(CsvTool, { request: { ...source, name: block.name } }),
        block.inWorkbook &&
          h(Tool, {
            name: texts.workbook,
            action: () => download({ ...source, kind: "workbook" }),
          }),
      ),
  );
}
