// Draws the blocks of vaxdash/page_kit/blocks.py.
import { ChartCard, Listing } from "./chart.mjs";
import { button, classes, h, useElement } from "./elements.mjs";
import { draw } from "./plotting.mjs";
import { edit } from "./session.mjs";

/** @typedef {false | ((index: number) => React.ReactNode)} AwaitedLine */

/** @param {{block: AnswerBlock, followup?: AwaitedLine}} props */
function Answer({ block, followup }) {
  const headline = useElement("h2");
  /** @type {(label: string, content: React.ReactNode) => React.ReactNode} */
  const line = (label, content) =>
    h(React.Fragment, { key: label }, h("dt", null, label), h("dd", null, content));
  /** @type {(text: string) => React.ReactNode} */
  const offer = (text) => {
    const { label, changes } = block.offers[text] ?? {};
    if (!label || !changes) return null;
    const take = () => {
      edit(Object.keys(changes)[0], { changes });
      headline.current.focus({ preventScroll: true }); // this button is about to go
    };
    return button(label, take, { className: "offer" });
  };
  /** @type {(className: string) => (text: string) => React.ReactNode} */
  const remark = (className) => (text) => h("p", { key: text, className }, text, " ", offer(text));
  return h(
    "div",
    { className: "answer" },
    block.context && h("p", { className: "context" }, block.context),
    h("h2", { ref: headline, tabIndex: -1, className: "headline" }, block.headline),
    block.labels.length
      ? h(
          "dl",
          { className: "reasons" },
          block.labels.map((label, index) => line(label, block.details[index])),
          followup && block.awaited_labels.map((label, index) => line(label, followup(index))),
        )
      : h("p", { className: "reasons" }, block.details.join(" ")),
    block.warnings.map(remark("note warning")),
    block.notes.map(remark("note")),
  );
}

/** @param {{block: MarkupBlock}} props */
function Markup({ block }) {
  const element = useElement("div");
  const edited = React.useRef("");
  /**
   * A menu in the markup sets the path that is its name, to the JSON that is its value.
   * @param {React.FormEvent} event
   */
  const onInput = ({ target }) => {
    if (!(target instanceof HTMLSelectElement)) return;
    edited.current = target.name;
    edit(target.name, { changes: { [target.name]: JSON.parse(target.value) } });
  };
  React.useLayoutEffect(() => {
    if (edited.current && document.activeElement === document.body) {
      const menu = element.current.querySelector(`[name="${edited.current}"]`);
      if (menu instanceof HTMLElement) menu.focus({ preventScroll: true }); // it was drawn anew
    }
    edited.current = "";
    for (const place of element.current.querySelectorAll("[data-chart]")) {
      const figure = block.figures?.[place.getAttribute("data-chart") ?? ""];
      if (figure) draw(place, figure, {}, { staticPlot: true });
    }
  }, [block]);
  // The server has escaped every text in it.
  return h("div", { ref: element, onInput, dangerouslySetInnerHTML: { __html: block.html } });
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
 * @param {{blocks?: Block[] | null, source?: ViewRequest | null, followup?: AwaitedLine}} props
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
