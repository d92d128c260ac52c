// The panels that load a user's own data (vaxdash/web/uploads/), and what their dialogs share.
"use strict";
{
  const { h, button, state, update, useStore, setWorking, context, edit, Line } = vaxdash;
  const SUMMARY_DELAY_MS = 200;

  const line = new Line("upload");
  let queue = Promise.resolve();

  // Resolves to the reply; a lost request becomes an `error`. One no longer wanted is not sent.
  function ask(request, isWanted = () => true) {
    const run = () => new Promise((resolve) => (isWanted()
      ? line.send({ ...context(), ...request }, resolve, () => resolve({ error: state.texts.failed }))
      : resolve({})));
    setWorking(run, true);
    const done = queue.then(run);
    queue = done.then(() => setTimeout(() => setWorking(run, false), 30));
    return done;
  }

  const mounted = new Set();
  let summaryTimer;

  function loadSummaries() {
    setWorking(mounted, true);
    clearTimeout(summaryTimer);
    summaryTimer = setTimeout(() => {
      ask({ action: "summaries", panels: [...mounted] })
        .then(({ summaries }) => update({ summaries }));
      setWorking(mounted, false);
    }, SUMMARY_DELAY_MS);
  }

  function StartDate({ value, onChange, texts }) {
    return h("label", { className: "row" }, texts.startDate, h("input", {
      type: "date", name: "dialog-start-date", value, onChange: ({ target }) => onChange(target.value),
    }));
  }

  // Mounted afresh each time, so that a cancelled dialog leaves nothing behind.
  function Modal({ dialog, texts, onClose }) {
    const element = React.useRef();
    const [opening, setOpening] = React.useState(null);
    const close = () => element.current?.close();
    React.useLayoutEffect(() => {
      element.current.showModal();
      ask({ action: "open", name: dialog.name }).then(setOpening);
      // Back and forward change the scenario that the dialog was opened on.
      addEventListener("popstate", close);
      return () => removeEventListener("popstate", close);
    }, []);
    const apply = (changes) => {
      if (!element.current?.open) return;
      edit(`data-${dialog.name}`, { changes });
      close();
    };
    const titleId = `${dialog.name}-title`;
    const cancel = button(texts.cancel, close);
    return h("dialog", {
      ref: element, className: `dialog data-dialog is-${dialog.kind}`, "aria-labelledby": titleId, onClose,
    },
    h("h2", { id: titleId }, dialog.title),
    h("p", null, dialog.hint),
    opening && !opening.error
      ? h(vaxdash.dialogs[dialog.kind], { dialog, opening, texts, apply, cancel })
      : h("p", { role: "status", className: opening ? "error" : "hint" }, opening?.error ?? texts.reading),
    opening?.error && cancel);
  }

  function DataPanel({ name, dialogs, clear, texts }) {
    const [open, setOpen] = React.useState(null);
    const element = React.useRef();
    const link = useStore((all) => all.link);
    const summary = useStore(({ summaries }) => summaries?.[name]);
    React.useEffect(() => {
      mounted.add(name);
      loadSummaries();
      return () => mounted.delete(name);
    }, [link]);
    const remove = () => {
      edit(`data-${name}`, { changes: clear });
      element.current.querySelector("button").focus(); // this button is about to go
    };
    return h("div", { ref: element, className: "data-panel", "data-panel": name },
      h("div", { className: "row" },
        dialogs.map((dialog) =>
          button(dialog.title, () => setOpen(dialog), { key: dialog.name, "aria-haspopup": "dialog" }))),
      h("div", { className: "loaded" },
        h("p", { id: `${name}-summary`, role: "status" }, summary),
        summary && Object.keys(clear).length > 0 &&
          button(texts.remove, remove, { "aria-describedby": `${name}-summary` })),
      open && h(Modal, { dialog: open, texts, onClose: () => setOpen(null) }));
  }

  Object.assign(vaxdash, { DataPanel, dialogs: { ask, button, StartDate } });
}
