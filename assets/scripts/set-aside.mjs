// The notices of entries that are set aside, and of what the last change replaced.
import { button, h, useElement } from "./elements.mjs";
import { edit, go, undoSettingAside } from "./session.mjs";
import { state, useStore, useTexts } from "./store.mjs";

export function SetAside() {
  const texts = useTexts();
  const notice = useStore((all) => all.setAside);
  const lastChange = useStore((all) => all.lastChange);
  const canUndo = useStore(({ undoLink }) => typeof undoLink === "string");
  const element = useElement("div");
  /** @type {(label: string, act: () => void) => React.ReactNode} */
  const action = (label, act) =>
    button(label, () => {
      element.current.focus({ preventScroll: true }); // this button is about to go
      act();
    });
  /** @type {(changes: Changes) => () => void} */
  const applying = (changes) => () => edit("entries", { changes });
  return h(
    "div",
    { ref: element, tabIndex: -1, role: "status" },
    lastChange &&
      h(
        "div",
        { className: "status set-aside" },
        h("p", null, lastChange.text),
        action(texts.undo, () => go(state.page, lastChange.undoLink)),
      ),
    notice &&
      h(
        "div",
        { className: "status set-aside" },
        h("p", null, notice.lines.join(" ")),
        canUndo && action(texts.undo, undoSettingAside),
        notice.keep && action(texts.keep, applying(notice.keep)),
        action(texts.discard, applying(notice.discard)),
      ),
  );
}
