// Dash loads these scripts in the order of their names, and finds components in window.vaxdash.
// This one holds the page's state. Components subscribe to the keys that they show.
"use strict";
window.vaxdash = {};
{
  const state = { texts: {}, edits: [], controls: {}, pins: [] };
  const listeners = new Set();
  const work = new Set();

  const subscribe = (listener) => {
    listeners.add(listener);
    return () => listeners.delete(listener);
  };

  const update = (changes) => {
    Object.assign(state, changes);
    listeners.forEach((listener) => listener());
  };

  const useStore = (select) => React.useSyncExternalStore(subscribe, () => select(state));

  // <body data-state> is "ready" once nothing is awaited or being drawn, the followup apart.
  const setWorking = (task, working) => {
    if (task === vaxdash.feeds.followup) return;
    work[working ? "add" : "delete"](task);
    document.body.dataset.state = work.size ? "working" : "ready";
  };

  // Browsers can be set to refuse storage, and anything may have been stored under our keys.
  const recall = (key) => {
    try {
      return JSON.parse(localStorage.getItem(`vaxdash-${key}`));
    } catch {
      return null;
    }
  };

  const remember = (key, value) => {
    try {
      localStorage.setItem(`vaxdash-${key}`, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  };

  let noticeTimer;
  const notify = (notice) => {
    clearTimeout(noticeTimer);
    update({ notice });
    noticeTimer = setTimeout(() => update({ notice: "" }), 6000);
  };

  Object.assign(vaxdash, {
    h: React.createElement,
    button: (text, onClick, attributes) =>
      React.createElement("button", { type: "button", className: "button", onClick, ...attributes }, text),
    classes: (...names) => names.filter(Boolean).join(" "),
    fill: (text, values) => text.replace(/\{(\w+)\}/g, (whole, name) => values[name]),
    useTexts: () => useStore((current) => current.texts),
    state, update, useStore, setWorking, recall, remember, notify,
  });
}
