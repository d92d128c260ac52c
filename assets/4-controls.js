// Inputs, drawn from the descriptions in vaxdash/page_kit/controls.py.
"use strict";
{
  const { h, classes, fill, state, useStore, useTexts, edit, undo, watch } = vaxdash;
  // Longer than a click on the track, and a rest for the server between answers to one drag.
  const DRAG_PAUSE_MS = 150;

  const useEdit = (path) => useStore(({ edits }) => edits.find((one) => one.path === path));

  // React's onChange fires on every movement; the browser's own event fires on release.
  function useNativeChange(handler) {
    const element = React.useRef();
    React.useEffect(() => {
      const { current } = element;
      current.addEventListener("change", handler);
      return () => current.removeEventListener("change", handler);
    });
    return element;
  }

  function Box({ box, text, preview, ...attributes }) {
    const pending = useEdit(box.path);
    const [draft, setDraft] = React.useState(null);
    const settled = pending?.shown ?? text ?? "";
    const commit = (typed) => {
      if (typed !== null && typed !== settled) edit(box.path, { typed }, typed);
      setDraft(null);
    };
    const isDate = box.kind === "date";
    const input = h("input", {
      ...attributes,
      name: box.path,
      type: isDate ? "date" : "text",
      inputMode: box.kind === "number" ? "decimal" : undefined,
      autoComplete: "off",
      maxLength: 200,
      value: preview ?? draft ?? settled,
      "aria-invalid": Boolean(pending?.error),
      // A date is whole once its year is; until then the browser reports years such as 0020.
      onChange: ({ target: { value } }) => (isDate && value >= "1000" ? commit : setDraft)(value),
      onBlur: () => commit(draft),
      onKeyDown: ({ key }) => {
        if (key === "Enter") commit(draft);
        if (key === "Escape") setDraft(null);
        if (key === "Escape" && pending?.error) undo(box.path);
      },
    });
    const unit = box.unit && h("span", { className: "unit", id: `${attributes.id}-unit` }, box.unit);
    return h("span", { className: `box ${box.kind}` }, input, unit);
  }

  // Gives the held thumb's value and the input's props. `send` is called whenever the last answer
  // has come, so a drag never queues requests, and once more on release.
  function useDrag(send) {
    const [held, setHeld] = React.useState(null);
    const drag = React.useRef(null); // {sent}, from a drag's first edit until its release
    const isBusy = useStore(({ answer }) => Boolean(answer.asking || answer.waiting));
    const sendIfMoved = () => {
      const value = ref.current.valueAsNumber;
      drag.current ??= {};
      if (value !== drag.current.sent) send(value, Object.assign(drag.current, { sent: value }));
    };
    const release = () => {
      if (drag.current) sendIfMoved();
      drag.current = null;
      setHeld(null);
    };
    const ref = useNativeChange(({ target }) => {
      if (!drag.current) send(target.valueAsNumber);
      release();
    });
    const isDue = held !== null && held !== drag.current?.sent && !isBusy;
    React.useEffect(() => {
      const timer = isDue ? setTimeout(sendIfMoved, DRAG_PAUSE_MS) : undefined;
      return () => clearTimeout(timer);
    }, [isDue]);
    // A thumb that is let go where it began fires no change.
    const onPointerUp = () => setTimeout(release);
    const onInput = ({ target }) => setHeld(target.valueAsNumber);
    return [held, { ref, onInput, onPointerUp, onTouchEnd: onPointerUp, onBlur: release, onChange: () => {} }];
  }

  function Slider({ control, current, id, described }) {
    const [box] = control.boxes;
    const texts = useTexts();
    const pending = useEdit(control.path);
    const spelled = (value) =>
      (value * box.scale).toLocaleString(state.language, { maximumFractionDigits: 6 });
    const [dragged, dragProps] = useDrag((value, drag) =>
      edit(control.path, { changes: { [control.path]: value }, drag }, spelled(value)));
    const [min, max, step] = current.range ?? [0, 1, 1];
    const value = dragged ?? pending?.changes?.[control.path] ?? current.value ?? min;
    const text = current.texts?.[control.path];
    const preview = dragged === null ? undefined : spelled(dragged);
    const share = Math.min(Math.max((value - min) / (max - min), 0), 1);
    return [
      h("label", { key: "label", htmlFor: id }, control.label),
      h("input", {
        key: "slider", id, type: "range", min, max, step, value, disabled: !current.range,
        style: { "--share": `${100 * share}%` },
        "aria-valuetext": `${preview ?? pending?.shown ?? text ?? ""} ${box.unit}`.trim(),
        "aria-describedby": described,
        ...dragProps,
      }),
      h(Box, {
        key: "box", id: `${id}-box`, box, text, preview,
        "aria-label": fill(texts.exactValue ?? "", { field: control.label }),
        "aria-describedby": `${id}-box-unit ${described}`,
      }),
    ];
  }

  function Single({ control, current, id, described }) {
    return [
      h("label", { key: "label", htmlFor: id }, control.label),
      h(Box, {
        key: "box", id, box: control.boxes[0], text: current.texts?.[control.path],
        "aria-describedby": `${id}-unit ${described}`,
      }),
    ];
  }

  function Boxes({ control, current, id, described }) {
    const units = new Set(control.boxes.map(({ unit }) => unit));
    // A long unit that every box shares is said once.
    const shared = units.size === 1 && [...units][0].length > 1 ? [...units][0] : "";
    const columns = control.boxes.length % 3 ? 2 : 3;
    const boxes = control.boxes.map((box, index) => h("div", { key: box.path },
      h("label", { htmlFor: `${id}-${index}` }, box.label),
      h(Box, {
        id: `${id}-${index}`, box: shared ? { ...box, unit: "" } : box,
        text: current.texts?.[box.path], "aria-describedby": `${id}-${index}-unit ${described}`,
      })));
    return h("fieldset", null,
      h("legend", null, control.label, shared && h("span", { className: "unit" }, ` (${shared})`)),
      h("div", { className: "boxes", style: { "--columns": columns } }, boxes));
  }

  function useChosen(path, current) {
    const pending = useEdit(path);
    const choose = (value) => edit(path, { changes: { [path]: value } });
    return [pending?.changes?.[path] ?? current.value, choose];
  }

  function Choice({ control, current, id, described }) {
    const [value, choose] = useChosen(control.path, current);
    return [
      h("label", { key: "label", htmlFor: id }, control.label),
      h("select", {
        key: "select", id, value: value ?? "", "aria-describedby": described,
        onChange: ({ target }) => choose(control.choices[target.selectedIndex].value),
      }, control.choices.map((one) => h("option", { key: one.value, value: one.value }, one.label))),
    ];
  }

  const plain = (text) => text.normalize("NFKD").replace(/[^\p{L}\p{N}]/gu, "").toLowerCase();

  // Names that begin with the text come first, then those that hold it, then other spellings.
  function matching(choices, typed) {
    const wanted = plain(typed);
    const rank = ({ label, keywords }) => [
      plain(label).startsWith(wanted), plain(label).includes(wanted), plain(keywords).includes(wanted),
    ].indexOf(true);
    return choices.filter((one) => rank(one) >= 0).sort((one, other) => rank(one) - rank(other));
  }

  // An ARIA combobox. dcc.Dropdown nests a control in each option, which screen readers cannot use.
  function Search({ control, current, id, described }) {
    const texts = useTexts();
    const [value, choose] = useChosen(control.path, current);
    const [search, setSearch] = React.useState(null); // {typed, active} while the list is open
    const found = search ? matching(control.choices, search.typed ?? "") : [];
    const chosen = control.choices.findIndex((one) => one.value === value);
    const activeId = found.length ? `${id}-${search.active}` : undefined;
    React.useEffect(() => {
      document.getElementById(activeId)?.scrollIntoView({ block: "nearest" });
    }, [activeId]);
    const box = React.useRef();
    // So that typing starts a new search instead of adding to the chosen name.
    React.useEffect(() => {
      if (!search && document.activeElement === box.current) box.current.select();
    }, [search]);
    const open = () => setSearch(search ?? { active: Math.max(chosen, 0) });
    const pick = (choice) => {
      setSearch(null);
      if (choice && choice.value !== value) choose(choice.value);
    };
    const onKeyDown = (event) => {
      const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
      if (step !== undefined) event.preventDefault();
      if (step !== undefined && !search) open();
      else if (step > 0) setSearch({ ...search, active: (search.active + step) % (found.length || 1) });
      else if (event.key === "Enter" && found.length) pick(found[search.active]);
      else if (event.key === "Escape") setSearch(null);
    };
    const options = found.map((one, index) => h("li", {
      key: one.value, id: `${id}-${index}`, role: "option", "aria-selected": index === search.active,
      onClick: () => pick(one),
    }, one.label));
    return [
      h("label", { key: "label", htmlFor: id }, control.label),
      h("div", { key: "search", className: "search" },
        h("input", {
          id, ref: box, role: "combobox", autoComplete: "off", spellCheck: false, placeholder: texts.search,
          value: search?.typed ?? control.choices[chosen]?.label ?? "",
          "aria-expanded": found.length > 0, "aria-controls": `${id}-list`, "aria-autocomplete": "list",
          "aria-activedescendant": activeId, "aria-describedby": described,
          onChange: ({ target }) => setSearch({ typed: target.value, active: 0 }),
          onFocus: ({ target }) => target.select(),
          onClick: ({ target }) => {
            if (!search) target.select();
            open();
          },
          onBlur: () => pick(search?.typed && found.length === 1 ? found[0] : null),
          onKeyDown,
        }),
        h("ul", {
          id: `${id}-list`, role: "listbox", "aria-label": control.label, hidden: !found.length, tabIndex: -1,
          onMouseDown: (event) => event.preventDefault(), // the box keeps the focus
        }, options),
        h("p", { role: "status" }, search && !found.length && texts.noMatch)),
    ];
  }

  function Switch({ control, current, id, described }) {
    const [checked, choose] = useChosen(control.path, current);
    return h("label", null, h("input", {
      id, type: "checkbox", checked: Boolean(checked), "aria-describedby": described,
      onChange: ({ target }) => choose(target.checked),
    }), control.label);
  }

  const KINDS = { slider: Slider, group: Boxes, choice: Choice, search: Search, switch: Switch };

  function Field({ control }) {
    const { path, kind } = control;
    const id = `field${React.useId().replaceAll(":", "-")}`;
    const current = useStore(({ controls }) => controls[path]);
    const error = useStore(({ edits }) => edits
      .filter((one) => one.error && `${one.path}.`.startsWith(`${path}.`))
      .map((one) => one.error).join(" "));
    React.useLayoutEffect(() => watch(path), [path]);
    if (current ? current.hidden : control.conditional) return null;
    const { note, caution } = current ?? {};
    return h("div", { className: classes("field", `is-${kind}`, note && "has-note"), "data-field": path },
      h(KINDS[kind] ?? Single, { control, current: current ?? {}, id, described: `${id}-about` }),
      h("div", { id: `${id}-about`, className: "about" },
        error && h("p", { className: "error" }, error),
        note && h("p", { className: "field-note" }, note),
        caution && h("p", { className: "caution" }, caution),
        h("p", { className: "hint" }, control.help)));
  }

  function Fold({ name, title, children }) {
    const [opened, setOpened] = React.useState(false);
    return h("details", { className: "fold", "data-group": name, onToggle: () => setOpened(true) },
      h("summary", { onClick: () => setOpened(true) }, title),
      opened && h("div", { className: "folded" }, children));
  }

  Object.assign(vaxdash, { Field, Fold });
}
