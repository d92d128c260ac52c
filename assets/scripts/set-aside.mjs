// The notice of entries that a change of disease, place or vaccine has set aside.
import { button, h, useElement } from "./elements.mjs";
import { edit, undoSettingAside } from "./session.mjs";
import { useStore, useTexts } from "./store.mjs";

export function SetAside() {
  const texts = useTexts();
  const notice = useStore((all) => all.setAside);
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
