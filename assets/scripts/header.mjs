// The menu of pages, the language menu, the Share dialog and the briefing's button.
import { download } from "./downloads.mjs";
import { base64Of, button, h, useElement } from "./elements.mjs";
import { requestFile } from "./requests.mjs";
import { afterEdits, go, loaders, pageRequest, setLanguage } from "./session.mjs";
import { state, update, useIsCurrent, useStore, useTexts } from "./store.mjs";

/**
 * A native disclosure, so that keyboards and screen readers treat its links as any others.
 * @param {{title: string, currentPage: string, children: React.ReactNode}} props
 */
export function NavigationMenu({ title, currentPage, children }) {
  const menu = useElement("details");
  const summary = useElement("summary");
  const closeAndRefocus = () => {
    menu.current.open = false;
    summary.current.focus();
  };
  React.useEffect(() => {
    const listening = new AbortController();
    /** @param {Event} event */
    const closeIfOutside = (event) => {
      if (menu.current?.open && !event.composedPath().includes(menu.current))
        menu.current.open = false;
    };
    for (const type of ["pointerdown", "focusin"]) {
      document.addEventListener(type, closeIfOutside, { signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
  /** @param {React.KeyboardEvent} event */
  const onKeyDown = ({ key }) => key === "Escape" && closeAndRefocus();
  return h(
    "details",
    { className: "page-menu", ref: menu, onKeyDown },
    h(
      "summary",
      { ref: summary, "aria-current": Boolean(currentPage) },
      h("span", null, h("span", { className: "menu-title" }, title), currentPage),
    ),
    h("div", { onClick: closeAndRefocus }, children),
  );
}

/** @param {{largestFile: number}} props */
function ShareDialog({ largestFile }) {
  const texts = useTexts();
  useStore(({ link }) => link);
  const isCurrent = useIsCurrent();
  const [outcome, setOutcome] = React.useState(/** @type {{text?: string, error?: string}} */ ({}));
  const dialog = useElement("dialog");
  const box = useElement("input");
  const picker = useElement("input");
  /** @param {unknown} problem */
  const fail = (problem) => setOutcome({ error: String(problem) });
  /** @param {FileRequest["kind"]} kind */
  const fetchFile = (kind) => () => download({ ...pageRequest(), kind }).catch(fail);
  const copy = async () => {
    box.current.select();
    // Over plain HTTP there is no clipboard interface, but the older command still works.
    const copied = await navigator.clipboard?.writeText(box.current.value).then(
      () => true,
      () => false,
    );
    setOutcome(
      copied || document.execCommand("copy") ? { text: texts.copied } : { error: texts.failed },
    );
  };
  /** @param {React.ChangeEvent<HTMLInputElement>} event */
  const load = async ({ target }) => {
    const file = target.files?.[0];
    if (!file) return;
    try {
      if (file.size > largestFile) throw texts.fileTooLarge;
      const content = await base64Of(file);
      const { link } = await requestFile({ language: state.language, kind: "load", content });
      dialog.current.close();
      go(state.page, link);
    } catch (problem) {
      fail(problem);
    }
    target.value = "";
  };
  const disabled = !isCurrent;
  return h(
    "dialog",
    {
      id: "share",
      ref: dialog,
      className: "dialog",
      "aria-labelledby": "share-title",
      onClose: () => setOutcome({}),
    },
    h("h2", { id: "share-title" }, texts.share),
    h("label", { htmlFor: "share-link" }, texts.link),
    h(
      "div",
      { className: "row" },
      h("input", { id: "share-link", ref: box, readOnly: true, value: location.href }),
      button(texts.copy, copy, { className: "button primary", disabled }),
    ),
    h("p", { className: "hint" }, texts.linkHelp),
    h(
      "div",
      { className: "row" },
      button(texts.save, fetchFile("save"), { disabled }),
      button(texts.load, () => picker.current.click()),
      button(texts.workbook, fetchFile("workbook"), { disabled }),
      h("input", { type: "file", ref: picker, accept: ".json", hidden: true, onChange: load }),
    ),
    h(
      "p",
      { role: "status", className: outcome.error ? "error" : "hint" },
      outcome.error ?? outcome.text,
    ),
    button(texts.close, undefined, { "data-close": true }),
  );
}

export function openBriefing() {
  if (state.edits.length) return; // the last one was refused
  history.pushState(null, "", location.href); // so that the browser's Back closes it
  update({
    briefingTexts: state.ownWords ?? { title: "", note: "" },
    briefingOpenedAt: location.href,
  });
  loaders.briefing.clear();
  loaders.briefing.load();
}

/** @param {{hasBriefing: boolean, largestFile: number}} props */
export function Header({ hasBriefing, largestFile }) {
  const texts = useTexts();
  const language = useStore((all) => all.language);
  const isSound = useStore(
    (all) => all.settled && !all.broken && !all.edits.some(({ error }) => error),
  );
  const menu = useElement("select");
  // The page is rebuilt in the new language, and a keyboard user should not lose their place.
  React.useEffect(() => {
    if (state.choseLanguage) menu.current.focus();
    state.choseLanguage = false;
  }, []);
  const onChange = () => {
    state.choseLanguage = true;
    setLanguage(menu.current.value);
  };
  return h(
    "div",
    { className: "actions" },
    h(
      "select",
      { id: "language", ref: menu, "aria-label": texts.language, value: language, onChange },
      Object.entries(state.languages).map(([code, name]) =>
        h("option", { key: code, value: code, lang: code }, name),
      ),
    ),
    button(texts.share, undefined, { "data-open": "share" }),
    hasBriefing &&
      button(texts.briefing, () => afterEdits(openBriefing), {
        id: "open-briefing",
        className: "button primary",
        disabled: !isSound,
      }),
    h(ShareDialog, { largestFile }),
  );
}
