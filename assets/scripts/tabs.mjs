// The tabs under the answer. Only the open one is computed.
import { h } from "./elements.mjs";
import { LoadedView } from "./results.mjs";
import { loaders } from "./session.mjs";
import { state, update, useStore, useTexts } from "./store.mjs";

/** @param {{tabs: {name: string, title: string}[], children: React.ReactNode}} props */
export function Tabs({ tabs, children }) {
  const texts = useTexts();
  const active = Math.max(
    0,
    useStore(({ tabName }) => tabs.findIndex(({ name }) => name === tabName)),
  );
  React.useLayoutEffect(() => {
    update({ tabName: tabs[active].name });
    return () => update({ tabName: null });
  }, []);
  /** @param {number} index */
  const open = (index) => {
    update({ tabName: tabs[index].name });
    loaders.tab.clear();
    // Otherwise it is loaded once the answer has come.
    if (state.settled && !state.answer.stale) loaders.tab.load();
  };
  /** @param {React.KeyboardEvent} event */
  const onKeyDown = (event) => {
    const buttons = [...event.currentTarget.querySelectorAll("button")];
    const at = buttons.indexOf(/** @type {HTMLButtonElement} */ (event.target));
    const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[
      event.key
    ];
    if (next === undefined) return;
    event.preventDefault();
    buttons.at(next)?.focus();
  };
  return h(
    "div",
    { className: "tabs" },
    h(
      "div",
      { role: "tablist", "aria-label": texts.details, onKeyDown },
      tabs.map(({ name, title }, index) =>
        h(
          "button",
          {
            key: name,
            id: `tab-${name}`,
            type: "button",
            role: "tab",
            tabIndex: index === active ? 0 : -1,
            "aria-selected": index === active,
            "aria-controls": "tab-panel",
            onClick: () => open(index),
          },
          title,
        ),
      ),
    ),
    h(
      "div",
      { id: "tab-panel", role: "tabpanel", "aria-labelledby": `tab-${tabs[active].name}` },
      h(React.Fragment, { key: active }, [children].flat()[active]),
      h(LoadedView, { name: "tab" }),
    ),
  );
}
