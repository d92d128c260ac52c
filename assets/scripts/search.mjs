// A choice from a long list, found by typing.
import { useChosen } from "./box.mjs";
import { h, useElement } from "./elements.mjs";
import { useTexts } from "./store.mjs";

/** @param {string} text */
const plain = (text) =>
  text
    .normalize("NFKD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();

/**
 * Names that begin with the text come first, then those that hold it, then other spellings.
 * @param {ChoiceDescription[]} choices
 * @param {string} typed
 */
function matching(choices, typed) {
  const wanted = plain(typed);
  /** @param {ChoiceDescription} choice */
  const rank = ({ label, keywords = "" }) =>
    [
      plain(label).startsWith(wanted),
      plain(label).includes(wanted),
      plain(keywords).includes(wanted),
    ].indexOf(true);
  return choices.filter((one) => rank(one) >= 0).sort((one, other) => rank(one) - rank(other));
}

/**
 * An ARIA combobox. dcc.Dropdown nests a control in each option, which screen readers cannot use.
 * @param {ControlProps} props
 */
export function Search({ control, current, id, described }) {
  const texts = useTexts();
  const [value, choose] = useChosen(control.path, current);
  const [search, setSearch] = React.useState(
    /** @type {{typed?: string, active: number} | null} */ (null),
  ); // while the list is open
  const found = search ? matching(control.choices, search.typed ?? "") : [];
  const chosen = control.choices.findIndex((one) => one.value === value);
  const activeId = search && found.length ? `${id}-${search.active}` : undefined;
  React.useEffect(() => {
    if (activeId) document.getElementById(activeId)?.scrollIntoView({ block: "nearest" });
  }, [activeId]);
  const box = useElement("input");
  // So that typing starts a new search instead of adding to the chosen name.
  React.useEffect(() => {
    if (!search && document.activeElement === box.current) box.current.select();
  }, [search]);
  const open = () => setSearch(search ?? { active: Math.max(chosen, 0) });
  /** @param {ChoiceDescription | null} choice */
  const pick = (choice) => {
    setSearch(null);
    if (choice && choice.value !== value) choose(choice.value);
  };
  /** @param {React.KeyboardEvent} event */
  const onKeyDown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (step !== undefined) event.preventDefault();
    if (!search) {
      if (step !== undefined) open();
    } else if (step !== undefined && step > 0)
      setSearch({ ...search, active: (search.active + step) % (found.length || 1) });
    else if (event.key === "Enter" && found.length) pick(found[search.active]);
    else if (event.key === "Escape") setSearch(null);
  };
  const options = found.map((one, index) =>
    h(
      "li",
      {
        key: one.value,
        id: `${id}-${index}`,
        role: "option",
        "aria-selected": index === search?.active,
        onClick: () => pick(one),
      },
      one.label,
    ),
  );
  return [
    h("label", { key: "label", htmlFor: id }, control.label),
    h(
      "div",
      { key: "search", className: "search" },
      h("input", {
        id,
        ref: box,
        role: "combobox",
        autoComplete: "off",
        spellCheck: false,
        placeholder: texts.search,
        value: search?.typed ?? control.choices[chosen]?.label ?? "",
        "aria-expanded": found.length > 0,
        "aria-controls": `${id}-list`,
        "aria-autocomplete": "list",
        "aria-activedescendant": activeId,
        "aria-describedby": described,
        onChange: ({ target }) => setSearch({ typed: target.value, active: 0 }),
        onFocus: ({ target }) => target.select(),
        onClick: () => {
          if (!search) box.current.select();
          open();
        },
        onBlur: () => pick(search?.typed && found.length === 1 ? found[0] : null),
        onKeyDown,
      }),
      h(
        "ul",
        {
          id: `${id}-list`,
          role: "listbox",
          "aria-label": control.label,
          hidden: !found.length,
          tabIndex: -1,
          /** @param {React.MouseEvent} event */
          onMouseDown: (event) => event.preventDefault(), // the box keeps the focus
        },
        options,
      ),
      h("p", { role: "status" }, search && !found.length && texts.noMatch),
    ),
  ];
}
