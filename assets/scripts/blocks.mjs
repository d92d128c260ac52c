// Draws the blocks of vaxdash/page_kit/blocks.py.
import { ChartCard, Listing } from "./chart.mjs";
import { classes, h, useElement } from "./elements.mjs";
import { draw } from "./plotting.mjs";

/** @param {{block: AnswerBlock, followup?: React.ReactNode}} props */
function Answer({ block, followup }) {
  return h(
    "div",
    { className: "answer" },
    h("h2", { className: "headline" }, block.headline),
    h("p", { className: "reasons" }, block.details.join(" ")),
    followup,
    block.warnings.map((text) => h("p", { key: text, className: "note warning" }, text)),
  );
}

/** @param {{block: MarkupBlock}} props */
function Markup({ block }) {
  const element = useElement("div");
  React.useLayoutEffect(() => {
    for (const place of element.current.querySelectorAll("[data-chart]")) {
      const figure = block.figures?.[place.getAttribute("data-chart") ?? ""];
      if (figure) draw(place, figure, {}, { staticPlot: true });
    }
  }, [block]);
  // The server has escaped every text in it.
  return h("div", { ref: element, dangerouslySetInnerHTML: { __html: block.html } });
}

/** @type {{[Type in Block["type"]]: React.FC<{block: Extract<Block, {type: Type}>}>}} */
const KINDS = {
  answer: Answer,
  markup: Markup,
  chart: ChartCard,
  listing: Listing,
  note: ({ block }) =>
    h("p", { className: classes("note", block.warning && "warning") }, block.text),
  figure: ({ block }) =>
    h(
      "div",
      { className: "key-figure" },
      h("dt", null, block.label),
      h("dd", null, h("b", null, block.value), " ", block.detail),
    ),
};

/** @type {Record<string, [tag: string, className: string] | undefined>} */
const ROWS = { figure: ["dl", "key-figures"], chart: ["div", "charts"] };

/**
 * Neighbouring charts, or key figures, share a row.
 * @param {{blocks?: Block[] | null, source?: ViewRequest | null, followup?: React.ReactNode}} props
 */
export function Blocks({ blocks, source, followup }) {
  /** @type {Block[][]} */
  const runs = [];
  for (const block of blocks ?? []) {
    const last = runs.at(-1);
    if (last?.[0].type === block.type) last.push(block);
    else runs.push([block]);
  }
  /** @type {Record<string, number>} */
  const seen = {};
  return runs.map((run) => {
    const [{ type }] = run;
    const [tag, className] = ROWS[type] ?? [];
    // Keyed by kind, so that a warning that comes or goes does not rebuild the charts.
    seen[type] = (seen[type] ?? 0) + 1;
    const key = `${type}-${seen[type]}`;
    const Kind = /** @type {React.ElementType} */ (KINDS[type]);
    const drawn = run.map((block, index) =>
      h(Kind, { key: "name" in block ? block.name : index, block, source, followup }),
    );
    return tag ? h(tag, { key, className }, drawn) : h(React.Fragment, { key }, drawn);
  });
}
