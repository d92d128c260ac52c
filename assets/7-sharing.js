// What leaves the screen: the link, scenario files, pinned scenarios and the briefing.
"use strict";
{
  const { h, button, state, update, useStore, useTexts, recall, remember, notify } = vaxdash;
  const { feeds, context, requestFile, download, afterEdits, go, setLanguage } = vaxdash;

  // With an edit refused or on its way, the link is not the scenario that the controls show.
  const useIsCurrent = () => useStore((all) => all.settled && !all.broken && !all.edits.length);

  const base64Of = (file) => new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = () => reject(state.texts.failed);
    reader.readAsDataURL(file);
  });

  function ShareDialog({ largestFile }) {
    const texts = useTexts();
    useStore(({ link }) => link);
    const isCurrent = useIsCurrent();
    const [outcome, setOutcome] = React.useState({});
    const [dialog, box, picker] = [React.useRef(), React.useRef(), React.useRef()];
    const fail = (problem) => setOutcome({ error: String(problem) });
    const fetchFile = (name) => () => download({ ...context(), kind: name }).catch(fail);
    const copy = async () => {
      box.current.select();
      // Over plain HTTP there is no clipboard interface, but the older command still works.
      const copied = await navigator.clipboard?.writeText(box.current.value).then(() => true, () => false);
      setOutcome(copied || document.execCommand("copy") ? { text: texts.copied } : { error: texts.failed });
    };
    const load = async ({ target }) => {
      const [file] = target.files;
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
    return h("dialog", {
      id: "share", ref: dialog, className: "dialog", "aria-labelledby": "share-title",
      onClose: () => setOutcome({}),
    },
    h("h2", { id: "share-title" }, texts.share),
    h("label", { htmlFor: "share-link" }, texts.link),
    h("div", { className: "row" },
      h("input", { id: "share-link", ref: box, readOnly: true, value: location.href }),
      button(texts.copy, copy, { className: "button primary", disabled })),
    h("p", { className: "hint" }, texts.linkHelp),
    h("div", { className: "row" },
      button(texts.save, fetchFile("save"), { disabled }),
      button(texts.load, () => picker.current.click()),
      button(texts.workbook, fetchFile("workbook"), { disabled }),
      h("input", { type: "file", ref: picker, accept: ".json", hidden: true, onChange: load })),
    h("p", { role: "status", className: outcome.error ? "error" : "hint" }, outcome.error ?? outcome.text),
    button(texts.close, undefined, { "data-close": true }));
  }

  function Header({ hasBriefing, largestFile }) {
    const texts = useTexts();
    const language = useStore((all) => all.language);
    const isSound = useStore((all) => all.settled && !all.broken && !all.edits.some(({ error }) => error));
    const menu = React.useRef();
    // The page is rebuilt in the new language, and a keyboard user should not lose their place.
    React.useEffect(() => {
      if (state.choseLanguage) menu.current.focus();
      state.choseLanguage = false;
    }, []);
    const onChange = ({ target }) => {
      state.choseLanguage = true;
      setLanguage(target.value);
    };
    const openBriefing = () => {
      if (state.edits.length) return; // the last one was refused
      history.pushState(null, "", location.href); // so that the browser's Back closes it
      update({ briefingTexts: state.lastBriefingTexts ?? { title: "", note: "" } });
      feeds.briefing.clear();
      feeds.briefing.load();
    };
    return h("div", { className: "actions" },
      h("select", { id: "language", ref: menu, "aria-label": texts.language, value: language, onChange },
        Object.entries(state.languages).map(([code, name]) =>
          h("option", { key: code, value: code, lang: code }, name))),
      button(texts.share, undefined, { "data-open": "share" }),
      hasBriefing && button(texts.briefing, () => afterEdits(openBriefing), {
        id: "open-briefing", className: "button primary", disabled: !isSound,
      }),
      h(ShareDialog, { largestFile }));
  }

  function BriefingSheet({ longestTitle, longestNote }) {
    const texts = useTexts();
    const written = useStore((all) => all.briefingTexts);
    const isReady = useStore(({ briefing }) => Boolean(briefing.blocks) && !briefing.stale);
    const usesLetter = /-(US|CA|MX|CL|CO|PH)$/.test(navigator.language);
    const [paper, setPaper] = React.useState(usesLetter ? "letter" : "A4");
    const isOpen = Boolean(written);
    React.useEffect(() => () => isOpen && document.getElementById("open-briefing")?.focus(), [isOpen]);
    if (!isOpen) return null;
    const write = (key, maxLength) => ({
      name: key, maxLength, value: written[key],
      onChange: ({ target }) => {
        const changed = { ...written, [key]: target.value };
        update({ briefingTexts: changed, lastBriefingTexts: changed });
        feeds.briefing.load({ after: 400 });
      },
    });
    const close = () => history.back();
    return h("main", { className: "sheet", onKeyDown: ({ key, repeat }) => key === "Escape" && !repeat && close() },
      h("style", null, `@page { size: ${paper}; margin: 12mm }`),
      h("div", { className: "sheet-form" },
        button(`← ${texts.back}`, close),
        h("label", null, texts.title, h("input", { ...write("title", longestTitle), autoFocus: true })),
        h("label", null, texts.note, h("textarea", { ...write("note", longestNote), rows: 5 })),
        h("label", null, texts.paper,
          h("select", { name: "paper", value: paper, onChange: ({ target }) => setPaper(target.value) },
            h("option", { value: "A4" }, "A4"), h("option", { value: "letter" }, texts.letter))),
        button(texts.print, () => print(), { className: "button primary", disabled: !isReady })),
      h("div", { className: "paper", tabIndex: 0, role: "group", "aria-label": texts.briefing },
        h(vaxdash.Part, { name: "briefing" })));
  }

  const isPin = (pin) => typeof pin?.name === "string" && typeof pin.link === "string";

  function Pins({ most }) {
    const texts = useTexts();
    const pins = useStore((all) => all.pins);
    const isCurrent = useIsCurrent();
    const [name, setName] = React.useState("");
    const [refused, setRefused] = React.useState(false);
    const show = (shown) => {
      update({ pins: shown });
      if (state.settled) feeds.tab.load();
    };
    // Another tab of the browser may have changed them.
    React.useLayoutEffect(() => {
      const read = () => show([recall("pins")].flat().filter(isPin).slice(0, most));
      read();
      addEventListener("storage", read);
      return () => removeEventListener("storage", read);
    }, []);
    const keep = (kept) => {
      if (!remember("pins", kept)) notify(texts.failed);
      show(kept);
    };
    const onSubmit = (event) => {
      event.preventDefault();
      const tidy = name.replace(/[\s\p{Cc}]+/gu, " ").trim();
      const isTaken = !tidy || pins.some((pin) => pin.name === tidy);
      setRefused(isTaken);
      if (isTaken) return;
      keep([...pins, { name: tidy, link: state.link }]);
      setName("");
    };
    const item = (pin) => h("li", { key: pin.name }, h("b", null, pin.name),
      button(texts.open, () => go(state.page, pin.link), { "aria-label": `${texts.open} ${pin.name}` }),
      button(texts.remove, () => keep(pins.filter((other) => other !== pin)), {
        "aria-label": `${texts.remove} ${pin.name}`,
      }));
    return h("div", { className: "pins" },
      h("form", { className: "row", onSubmit },
        h("label", { htmlFor: "pin-name" }, texts.pinName),
        h("input", {
          id: "pin-name", value: name, maxLength: 60, autoComplete: "off", "aria-invalid": refused,
          "aria-describedby": "pin-help", onChange: ({ target }) => setName(target.value),
        }),
        button(texts.pin, undefined, {
          type: "submit", className: "button primary", disabled: !isCurrent || pins.length >= most,
        })),
      h("p", { id: "pin-help", role: "status", className: refused ? "error" : "hint" },
        refused ? texts.pinNeedsName : texts.pinHelp),
      h("ul", null, pins.map(item)));
  }

  Object.assign(vaxdash, { Header, BriefingSheet, Pins });
}
