// A dialog that asks a few things in turn. Its controls are the page's own, and apply at once.
import { Blocks } from "./blocks.mjs";
import { button, classes, h, useElement } from "./elements.mjs";
import { openBriefing } from "./header.mjs";
import { afterEdits, undo } from "./session.mjs";
import { SetAside } from "./set-aside.mjs";
import { state, update, useStore, useTexts } from "./store.mjs";
import { nextTurn } from "./waiting.mjs";

const BOXES = ".box > input";

/** @typedef {{title: string, steps: {title: string, question: string}[], children: React.ReactNode}} GuideProps */

/** @param {GuideProps} props */
export function GuidedStart(props) {
  const [isOpen, setOpen] = React.useState(false);
  return h(
    "div",
    { className: "guided-start" },
    button(props.title, () => setOpen(true), {
      id: "guided-start",
      className: "button primary",
      "aria-haspopup": "dialog",
    }),
    isOpen && h(Steps, { ...props, onClose: () => setOpen(false) }),
  );
}

/** @param {{title: string}} props */
export const GuidedStartShortcut = ({ title }) =>
  button(title, () => document.getElementById("guided-start")?.click(), {
    className: "button guided-shortcut",
    "aria-haspopup": "dialog",
  });

function Answer() {
  const { blocks, stale, error } = useStore((all) => all.answer);
  const notes = useStore((all) => all.followup.blocks);
  /** @param {number} index */
  const followup = (index) => {
    const note = notes?.[index];
    return note?.type === "note" ? note.text : state.texts.checking;
  };
  if (error) return h("p", { className: "error", role: "alert" }, error);
  return h(
    "div",
    { className: classes("view", stale && "stale"), "aria-busy": stale },
    h(Blocks, { blocks: blocks?.filter(({ type }) => type === "answer"), followup }),
  );
}

/** @param {GuideProps & {onClose: () => void}} props */
function Steps({ title, steps, children, onClose }) {
  const texts = useTexts();
  const [at, setAt] = React.useState(0);
  const refusals = useStore(({ edits }) =>
    edits
      .map(({ error }) => error ?? "")
      .join(" ")
      .trim(),
  );
  const dialog = useElement("dialog");
  const question = useElement("h3");
  const last = steps.length - 1;
  const close = () => dialog.current?.close();
  React.useLayoutEffect(() => {
    dialog.current.showModal();
    update({ guideLink: state.link });
    addEventListener("popstate", close);
    return () => {
      removeEventListener("popstate", close);
      update({ guideLink: undefined });
    };
  }, []);
  React.useEffect(() => question.current.focus(), [at]);

  /**
   * A step is left once the server has taken its edits, so that a refusal is seen beside its box.
   * @param {number} step
   */
  const goTo = async (step) => {
    await nextTurn(); // the click or key that led here may make an edit of its own
    afterEdits(() => state.edits.length || setAt(step));
  };
  /** @type {(target: EventTarget, selector: string) => boolean} Not in a dialog above this one. */
  const isOwn = (target, selector) =>
    target instanceof Element &&
    target.matches(selector) &&
    target.closest("dialog") === dialog.current;
  /** @param {EventTarget} box Enter ends the step, or else goes to the step's next box. */
  const moveOn = (box) => {
    const boxes = [...dialog.current.querySelectorAll(`.step ${BOXES}`)];
    const next = boxes[boxes.indexOf(/** @type {Element} */ (box)) + 1];
    if (isOwn(box, "[data-enter-advances] *")) goTo(at + 1);
    else if (next instanceof HTMLElement) next.focus();
  };
  const toBriefing = () => {
    close();
    afterEdits(openBriefing);
  };
  const trail = steps.map((step, index) =>
    h(
      "li",
      { key: step.title },
      button(step.title, () => goTo(index), {
        className: "",
        "aria-current": index === at ? "step" : undefined,
      }),
    ),
  );
  const primary = { className: "button primary", key: "primary" };
  return h(
    "dialog",
    {
      ref: dialog,
      className: "dialog guide",
      "aria-labelledby": "guide-title",
      /** @param {React.SyntheticEvent} event */
      onClose: ({ target }) => target === dialog.current && onClose(),
      onClick: ({ target }) => isOwn(target, "[data-advance]") && goTo(at + 1),
      onKeyDown: ({ key, target }) => key === "Enter" && isOwn(target, BOXES) && moveOn(target),
    },
    h("h2", { id: "guide-title" }, title),
    h("ol", { className: "trail", "aria-label": texts.steps }, trail),
    h(
      "h3",
      { ref: question, tabIndex: -1, className: at === last ? "unseen" : "" },
      steps[at].question,
    ),
    h(SetAside),
    at === last && h(Answer),
    h("div", { key: at, className: "step" }, [children].flat()[at]),
    h(
      "div",
      { className: "row decide" },
      h("p", { role: "alert", className: "error" }, refusals),
      refusals
        ? button(texts.undo, () => undo())
        : at < last && h("p", { className: "hint" }, texts.skipHelp),
      button(texts.close, close),
      at > 0 && button(texts.back, () => goTo(at - 1)),
      at === last
        ? button(texts.briefing, toBriefing, primary)
        : button(at + 1 === last ? texts.seeAnswer : texts.next, () => goTo(at + 1), primary),
    ),
  );
}
