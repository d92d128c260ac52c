// Where each view is drawn, and what is said while it is missing or out of date.
import { Blocks } from "./blocks.mjs";
import { button, classes, h, useElement } from "./elements.mjs";
import { loaders, refresh, undo } from "./session.mjs";
import { SetAside } from "./set-aside.mjs";
import { update, useStore, useTexts } from "./store.mjs";

/** @param {{name: ViewName}} props */
function Status({ name }) {
  const texts = useTexts();
  const { blocks, stale, asking, waiting, progress, cancelled, error } = useStore(
    (all) => all[name],
  );
  const again = name === "answer" ? refresh : () => loaders[name].load();
  if (error || cancelled) {
    return h(
      "div",
      { className: "status problem", role: "alert" },
      h("p", null, error ?? texts.cancelled, " ", blocks && stale && h("b", null, texts.outOfDate)),
      button(texts.retry, again),
    );
  }
  if (!waiting && (blocks || !asking)) return null;
  return h(
    "div",
    { className: "status" },
    h(
      "label",
      null,
      waiting && progress === null ? texts.queued : texts.working,
      h("progress", { max: 1, value: waiting ? (progress ?? undefined) : undefined }),
    ),
    waiting && button(texts.cancel, () => loaders[name].cancel()),
  );
}

/**
 * Dimmed while a newer result is on its way; marked out of date when none is.
 * @param {{name: ViewName, children?: React.ReactNode}} props
 */
function Dimmed({ name, children }) {
  const mark = useStore((all) => {
    /** @param {ViewState} view */
    const halted = ({ stale, error, cancelled }) => stale && (error || cancelled);
    if (all.edits.some(({ error }) => error) || halted(all.answer) || halted(all[name]))
      return "out-of-date";
    return all[name].stale ? "stale" : "";
  });
  return h("div", { className: classes("view", mark), "aria-busy": mark === "stale" }, children);
}

function Refusals() {
  const texts = useTexts();
  const messages = useStore(({ edits }) =>
    edits
      .map(({ error }) => error ?? "")
      .join(" ")
      .trim(),
  );
  return (
    messages &&
    h(
      "div",
      { className: "status problem", role: "alert" },
      h("p", null, messages, " ", h("b", null, texts.outOfDate)),
      button(texts.undo, () => undo()),
    )
  );
}

/** @param {{index: number}} props */
function Followup({ index }) {
  const texts = useTexts();
  const { blocks, error, asking, waiting } = useStore((all) => all.followup);
  const note = blocks?.[index];
  const text = note?.type === "note" ? note.text : error;
  // Keeps its height while it is worked out again, so that the charts do not jump.
  const element = useElement("p");
  const minHeight = text ? undefined : element.current?.getBoundingClientRect().height;
  return h(
    "p",
    {
      ref: element,
      className: classes("followup", !blocks && "pending", waiting && "refining"),
      style: { minHeight },
    },
    text ?? h("span", { "aria-hidden": true }, (asking || waiting) && texts.checking),
  );
}

/** @param {number} index */
const awaitedLine = (index) => h(Followup, { index });

// The sentences and figures before the first chart or table stay above the controls on a phone.
function useAnswerBlocks() {
  const blocks = useStore(({ answer }) => answer.blocks);
  return React.useMemo(() => {
    const all = blocks ?? [];
    const first = all.findIndex(({ type }) => ["chart", "listing", "markup"].includes(type));
    return first < 0 ? [all, []] : [all.slice(0, first), all.slice(first)];
  }, [blocks]);
}

/** @param {{followup: boolean}} props */
export function Lead({ followup }) {
  const texts = useTexts();
  const broken = useStore((all) => all.broken);
  const [blocks] = useAnswerBlocks();
  React.useLayoutEffect(() => update({ hasFollowup: followup }), [followup]);
  const answers = blocks.filter(({ type }) => type === "answer");
  return h(
    "div",
    { className: classes("lead", broken && "has-broken-link") },
    broken &&
      h(
        "div",
        { className: "status problem broken", role: "alert" },
        h("p", null, broken),
        h("a", { className: "button", href: "#" }, texts.openDefault),
      ),
    h(Refusals),
    h(SetAside),
    h(Status, { name: "answer" }),
    h(
      Dimmed,
      { name: "answer" },
      h(
        "div",
        { "aria-live": "polite" },
        h(Blocks, { blocks: answers, followup: followup && awaitedLine }),
      ),
      h(Blocks, { blocks: blocks.filter((block) => block.type !== "answer") }),
    ),
  );
}

export function Body() {
  const [, blocks] = useAnswerBlocks();
  const source = useStore(({ answer }) => answer.source);
  return h(Dimmed, { name: "answer" }, h(Blocks, { blocks, source }));
}

/** @param {{name: ViewName}} props */
export function LoadedView({ name }) {
  const { blocks, source } = useStore((all) => all[name]);
  return h(
    React.Fragment,
    null,
    h(Status, { name }),
    h(Dimmed, { name }, h(Blocks, { blocks, source })),
  );
}
