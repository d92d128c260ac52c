// Inputs, drawn from the descriptions in vaxdash/web/controls.py.
"use strict";
{
  const { h, classes, fill, state, useStore, useTexts, edit, undo, watch } = vaxdash;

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

  function Slider({ control, current, id, described }) {
    const [box] = control.boxes;
    const texts = useTexts();
    const pending = useEdit(control.path);
    const [dragged, setDragged] = React.useState(null);
    const spelled = (value) =>
      (value * box.scale).toLocaleString(state.language, { maximumFractionDigits: 6 });
    const slider = useNativeChange(({ target: { valueAsNumber: value } }) => {
      edit(control.path, { changes: { [control.path]: value } }, spelled(value));
      setDragged(null);
    });
    const [min, max, step] = current.range ?? [0, 1, 1];
    const value = dragged ?? pending?.changes?.[control.path] ?? current.value ?? min;
    const text = current.texts?.[control.path];
    const preview = dragged === null ? undefined : spelled(dragged);
    const share = Math.min(Math.max((value - min) / (max - min), 0), 1);
    return [
      h("label", { key: "label", htmlFor: id }, control.label),
      h("input", {
        key: "slider", id, ref: slider, type: "range", min, max, step, value,
        style: { "--share": `${100 * share}%` },
        "aria-valuetext": `${preview ?? pending?.shown ?? text ?? ""} ${box.unit}`.trim(),
        "aria-describedby": described,
        onInput: ({ target }) => setDragged(target.valueAsNumber),
        onChange: () => {},
        onPointerUp: () => setTimeout(() => setDragged(null)),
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

  function Search({ control, current, id }) {
    const texts = useTexts();
    const [value, choose] = useChosen(control.path, current);
    const [typed, setTyped] = React.useState("");
    const options = React.useMemo(() => control.choices.map(
      (one) => ({ value: one.value, label: one.label, search: one.keywords }),
    ), [control]);
    return [
      h("label", { key: "label", htmlFor: id }, control.label),
      h(dash_core_components.Dropdown, {
        key: "search", id, options, value, search_value: typed, clearable: false, maxHeight: 320,
        placeholder: " ",
        labels: {
          search: texts.search, clear_search: texts.clearSearch, no_options_found: texts.noMatch,
        },
        setProps: (changed) => {
          if ("search_value" in changed) setTyped(changed.search_value ?? "");
          if (changed.value && changed.value !== value) choose(changed.value);
        },
      }),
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
    return h("div", { className: classes("field", `is-${kind}`), "data-field": path },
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

  function Mount({ mounted, children, setProps }) {
    const ready = useStore(({ settled }) => settled);
    const isEmpty = !children;
    // Asks again until the contents arrive, in case a request is lost.
    React.useEffect(() => {
      if (!ready || !isEmpty) return undefined;
      vaxdash.setWorking(setProps, true);
      const timer = setTimeout(() => setProps({ mounted: mounted + 1 }), mounted ? 5000 : 0);
      return () => {
        clearTimeout(timer);
        setTimeout(() => vaxdash.setWorking(setProps, false));
      };
    }, [ready, isEmpty, mounted]);
    return h("div", { className: "slot" }, children);
  }

  Object.assign(vaxdash, { Field, Fold, Mount });
}
