// Inputs, drawn from the descriptions in vaxdash/page_kit/controls.py.
import { HeatMap, Priority } from "./age-controls.mjs";
import { Box, Menu, useChosen } from "./box.mjs";
import { button, classes, fill, h, useElement } from "./elements.mjs";
import { Search } from "./search.mjs";
import { edit, watch } from "./session.mjs";
import { Slider } from "./slider.mjs";
import { useStore, useTexts } from "./store.mjs";

/** @param {ControlProps} props */
function Single({ control, current, id, described }) {
  return [
    h("label", { key: "label", htmlFor: id }, control.label),
    h(Box, {
      key: "box",
      id,
      box: control.boxes[0],
      text: current.texts?.[control.path],
      "aria-describedby": `${id}-unit ${described}`,
    }),
  ];
}

/** @param {ControlProps} props */
function Boxes({ control, current, id, described }) {
  const units = new Set(control.boxes.map(({ unit }) => unit));
  // A long unit that every box shares is said once.
  const shared = units.size === 1 && [...units][0].length > 1 ? [...units][0] : "";
  const columns = control.boxes.length % 3 ? 2 : 3;
  const boxes = control.boxes.map((box, index) =>
    h(
      "div",
      { key: box.path },
      h("label", { htmlFor: `${id}-${index}` }, box.label),
      h(Box, {
        id: `${id}-${index}`,
        box: shared ? { ...box, unit: "" } : box,
        text: current.texts?.[box.path],
        "aria-describedby": `${id}-${index}-unit ${described}`,
      }),
    ),
  );
  return h(
    "fieldset",
    null,
    h("legend", null, control.label, shared && h("span", { className: "unit" }, ` (${shared})`)),
    h("div", { className: "boxes", style: { "--columns": columns } }, boxes),
  );
}

/** @param {ControlProps} props */
function Choice({ control, current, id, described }) {
  const [value, choose] = useChosen(control.path, current);
  const choices = current.choices ?? control.choices;
  return h(Menu, { id, described, label: control.label, choices, value, choose });
}

/**
 * A few choices, all in view. Buttons, since arrow keys would choose each radio that they pass.
 * @param {ControlProps} props
 */
function Buttons({ control, current, described }) {
  const [value, choose] = useChosen(control.path, current);
  const choices = (current.choices ?? control.choices).map((one) =>
    button(one.label, () => one.value !== value && choose(one.value), {
      key: one.value,
      "aria-pressed": one.value === value,
      // The user's own figures are still to be entered.
      "data-advance": (control.advances && one.value !== "custom") || undefined,
    }),
  );
  return h(
    "fieldset",
    { "aria-describedby": described },
    h("legend", null, control.label),
    h("div", { className: "choices" }, choices),
  );
}

/** @param {ControlProps<string[][]>} props */
function List({ control, current }) {
  const rows = current.details?.map(([label, ...cells]) =>
    h(
      "tr",
      { key: label },
      h("th", { scope: "row" }, label),
      ...cells.map((text) => h("td", null, text)),
    ),
  );
  return h("table", null, h("caption", null, control.label), h("tbody", null, rows));
}

/** @param {ControlProps} props */
function Switch({ control, current, id, described }) {
  const [checked, choose] = useChosen(control.path, current);
  return h(
    "label",
    null,
    h("input", {
      id,
      type: "checkbox",
      checked: Boolean(checked),
      "aria-describedby": described,
      onChange: ({ target }) => choose(target.checked),
    }),
    control.label,
  );
}

/** @type {Record<string, React.FC<ControlProps<any>>>} */
const KINDS = {
  slider: Slider,
  group: Boxes,
  choice: Choice,
  buttons: Buttons,
  search: Search,
  switch: Switch,
  priority: Priority,
  "heat-map": HeatMap,
  list: List,
};

/** @param {{control: ControlDescription}} props */
export function Field({ control }) {
  const { path, kind } = control;
  const id = `field${React.useId().replaceAll(":", "-")}`;
  const current = useStore(({ controls }) => controls[path]);
  const error = useStore(({ edits }) =>
    edits
      .filter((one) => one.error && `${one.path}.`.startsWith(`${path}.`))
      .map((one) => one.error)
      .join(" "),
  );
  const texts = useTexts();
  const doubted = useStore(({ edits }) =>
    edits.find((one) => one.readings && `${one.path}.`.startsWith(`${path}.`)),
  );
  const element = useElement("div");
  React.useLayoutEffect(() => watch(path), [path]);
  if (current ? current.hidden : control.conditional) return null;
  const { note, caution, source, borrowed, shortcuts, removal } = current ?? {};
  /** @type {(...change: Parameters<typeof edit>) => () => void} For a button that then goes. */
  const once =
    (...change) =>
    () => {
      element.current.querySelector("input")?.focus();
      edit(...change);
    };
  const buttons = doubted
    ? doubted.readings?.map((typed) =>
        button(typed, once(doubted.path, { typed }, typed), { key: typed }),
      )
    : shortcuts?.map(({ label, changes, pressed }) =>
        button(label, () => edit(path, { changes }), { key: label, "aria-pressed": pressed }),
      );
  return h(
    "div",
    {
      ref: element,
      className: classes("field", `is-${kind}`, note && "has-note", control.compact && "compact"),
      "data-field": path,
      "data-enter-advances": control.advances || undefined,
    },
    h(KINDS[kind] ?? Single, { control, current: current ?? {}, id, described: `${id}-about` }),
    h(
      "div",
      { id: `${id}-about`, className: "about" },
      error && h("p", { className: "error" }, error),
      note && h("p", { className: "field-note" }, note),
      caution && h("p", { className: "caution" }, caution),
      h(
        "p",
        { className: "hint" },
        control.help,
        " ",
        source && h("span", { className: classes("source", borrowed && "caution") }, source),
        removal && " ",
        removal &&
          button(texts.reset, once(path, { changes: removal }), {
            className: "remove-entry",
            title: fill(texts.resetField, { field: control.label }),
          }),
      ),
    ),
    buttons?.length ? h("div", { className: "shortcuts" }, buttons) : null,
  );
}

/** @param {{name: string, title: string, children: React.ReactNode}} props */
export function Fold({ name, title, children }) {
  const [opened, setOpened] = React.useState(false);
  return h(
    "details",
    { className: "fold", "data-group": name, onToggle: () => setOpened(true) },
    h("summary", { onClick: () => setOpened(true) }, title),
    opened && h("div", { className: "folded" }, children),
  );
}

/** @param {{path: string, value: string, children: React.ReactNode}} props */
export function When({ path, value, children }) {
  return useStore(({ controls }) => controls[path]?.value === value) ? children : null;
}
