// Pinned scenarios, which the browser keeps as names and links.
import { button, h } from "./elements.mjs";
import { go, loaders } from "./session.mjs";
import {
  notify,
  recall,
  remember,
  state,
  update,
  useIsCurrent,
  useStore,
  useTexts,
} from "./store.mjs";

/** @param {Partial<Pin> | null} pin */
const isPin = (pin) => typeof pin?.name === "string" && typeof pin.link === "string";

/** @param {{most: number}} props */
export function Pins({ most }) {
  const texts = useTexts();
  const pins = useStore((all) => all.pins);
  const isCurrent = useIsCurrent();
  const [name, setName] = React.useState("");
  const [refused, setRefused] = React.useState(false);
  /** @param {Pin[]} shown */
  const show = (shown) => {
    update({ pins: shown });
    if (state.settled) loaders.tab.load();
  };
  // Another tab of the browser may have changed them.
  React.useLayoutEffect(() => {
    const read = () => show([recall("pins")].flat().filter(isPin).slice(0, most));
    read();
    addEventListener("storage", read);
    return () => removeEventListener("storage", read);
  }, []);
  /** @param {Pin[]} kept */
  const keep = (kept) => {
    if (!remember("pins", kept)) notify(texts.failed);
    show(kept);
  };
  /** @param {React.FormEvent} event */
  const onSubmit = (event) => {
    event.preventDefault();
    const tidy = name.replace(/[\s\p{Cc}]+/gu, " ").trim();
    const isTaken = !tidy || pins.some((pin) => pin.name === tidy);
    setRefused(isTaken);
    if (isTaken) return;
    keep([...pins, { name: tidy, link: state.link }]);
    setName("");
  };
  /** @param {Pin} pin */
  const item = (pin) =>
    h(
      "li",
      { key: pin.name },
      h("b", null, pin.name),
      button(texts.open, () => go(state.page, pin.link), {
        "aria-label": `${texts.open} ${pin.name}`,
      }),
      button(texts.remove, () => keep(pins.filter((other) => other !== pin)), {
        "aria-label": `${texts.remove} ${pin.name}`,
      }),
    );
  return h(
    "div",
    { className: "pins" },
    h(
      "form",
      { className: "row", onSubmit },
      h("label", { htmlFor: "pin-name" }, texts.pinName),
      h("input", {
        id: "pin-name",
        value: name,
        maxLength: 60,
        autoComplete: "off",
        "aria-invalid": refused,
        "aria-describedby": "pin-help",
        onChange: ({ target }) => setName(target.value),
      }),
      button(texts.pin, undefined, {
        type: "submit",
        className: "button primary",
        disabled: !isCurrent || pins.length >= most,
      }),
    ),
    h(
      "p",
      { id: "pin-help", role: "status", className: refused ? "error" : "hint" },
      refused ? texts.pinNeedsName : texts.pinHelp,
    ),
    h("ul", null, pins.map(item)),
  );
}
