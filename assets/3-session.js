// The scenario lives in the URL's fragment. This keeps the URL, the edits and the results in step.
"use strict";
{
  const { h, state, update, useStore, setWorking, recall, remember, Feed, Line } = vaxdash;
  // Tabs and the confidence wait this long after an answer, in case the user is still sliding.
  const TAB_DELAY_MS = 150;
  const AFTERWORD_DELAY_MS = 600;

  let session; // the Session component's props
  const onScreen = new Set(); // paths of the controls that are mounted

  const context = () => ({ page: state.page, language: state.language, link: state.link });
  const addressOf = (page, link) =>
    session.pages.find(({ name }) => name === page).address + (link ? `#${link}` : "");

  const feeds = {
    answer: new Feed("answer", () => ({
      ...context(),
      controls: [...onScreen],
      edits: state.edits.map(({ path, typed, changes }) => ({ path, typed, changes })),
    }), takeAnswer),
    followup: new Feed("followup", () => ({ ...context(), part: "followup" })),
    tab: new Feed("tab", () => ({
      ...context(),
      part: state.tabName,
      pins: state.tabName === "pinned" ? state.pins : [],
    })),
    briefing: new Feed("briefing", () => ({
      ...context(),
      part: "briefing",
      briefing: { ...state.briefingTexts, address: location.href },
    })),
  };
  const frame = new Line("frame");

  // A click also commits the box that it leaves, so what it starts must wait for that edit.
  const afterwards = [];
  function afterEdits(action) {
    if (state.edits.every(({ error }) => error)) action();
    else afterwards.splice(0, 1, action);
  }

  let recordedDrag; // a whole drag is one step in the browser's history

  function takeAnswer(reply, question) {
    if (reply.broken) {
      Object.values(feeds).forEach((feed) => feed.clear());
      return update({ broken: reply.broken, edits: [], controls: {} });
    }
    if (reply.link === undefined) return undefined;
    if (reply.link !== state.link) {
      const { drag } = state.edits.at(-1) ?? {};
      const isNewStep = question.edits.length && !(drag && drag === recordedDrag);
      history[isNewStep ? "pushState" : "replaceState"](null, "", addressOf(state.page, reply.link));
      recordedDrag = drag;
    }
    update({
      link: reply.link,
      broken: null,
      controls: reply.controls,
      edits: state.edits
        .filter(({ path }) => path in reply.refused)
        .map((refused) => ({ ...refused, error: reply.refused[refused.path] })),
    });
    setWorking(takeAnswer, true);
    afterwards.splice(0).forEach((action) => setTimeout(action));
    return setTimeout(() => {
      // A newer request has overtaken this one, and will come through here itself.
      if (!feeds.answer.outdated && !feeds.answer.line.awaited) follow(reply);
      setWorking(takeAnswer, false);
    }, 30);
  }

  let followed = null; // the link that everything but the answer was last asked for

  function follow(reply) {
    update({ settled: true });
    if (reply.job || followed === state.link) return;
    followed = state.link;
    if (reply.error) return;
    if (state.tabName) feeds.tab.load({ after: TAB_DELAY_MS });
    if (state.hasFollowup) feeds.followup.load({ after: AFTERWORD_DELAY_MS });
  }

  function refresh() {
    followed = null;
    feeds.tab.pause();
    feeds.followup.clear();
    feeds.answer.load();
  }

  // `change` is {typed} or {changes, drag}; `shown` is what the control shows until the server replies.
  function edit(path, change, shown) {
    const others = state.edits.filter((other) => other.path !== path);
    if (change.drag) feeds.answer.line.drop(); // a release does not wait for an earlier position
    update({ edits: [...others, { path, ...change, shown }].slice(-30) });
    refresh();
  }

  function undo(path) {
    update({ edits: state.edits.filter((other) => path !== undefined && other.path !== path) });
    refresh();
  }

  let watchTimer;
  function watch(path) {
    onScreen.add(path);
    if (state.framed && !state.controls[path]) {
      setWorking(watch, true);
      clearTimeout(watchTimer);
      watchTimer = setTimeout(() => {
        if (state.framed) feeds.answer.load({ quiet: true });
        setWorking(watch, false);
      });
    }
    return () => onScreen.delete(path);
  }

  function loadFrame() {
    setWorking(frame, true);
    update({ framed: false, settled: false, briefingTexts: null });
    Object.values(feeds).forEach((feed) => feed.clear());
    frame.insist({ page: state.page, language: state.language }, ({ texts, title }) => {
      document.title = `${title} · vaxdash`;
      document.documentElement.lang = state.language;
      update({ texts, controls: {} });
      // By then the new controls are mounted, and one request serves them all.
      setTimeout(() => {
        if (frame.awaited) return;
        update({ framed: true });
        refresh();
        setWorking(frame, false);
      });
    }, loadFrame);
  }

  function readAddress() {
    const path = location.pathname.replace(/\/$/, "");
    const found = session.pages.find(({ address }) => address.replace(/\/$/, "") === path);
    const page = (found ?? session.pages[0]).name;
    const isNewPage = page !== state.page;
    afterwards.length = 0;
    feeds.briefing.clear();
    update({ page, link: location.hash.slice(1), edits: [], briefingTexts: null });
    if (isNewPage) loadFrame();
    else if (state.framed) refresh();
  }

  function go(page, link) {
    history.pushState(null, "", addressOf(page, link));
    readAddress();
  }

  function setLanguage(language) {
    remember("language", language);
    update({ language, edits: [] }); // what was typed may read differently now
    loadFrame();
  }

  function onClick(event) {
    const opener = event.target.closest("[data-open]");
    if (opener) document.getElementById(opener.dataset.open).showModal();
    event.target.closest("[data-close]")?.closest("dialog").close();

    const anchor = event.target.closest("a[data-page], a[href^='#']");
    if (!anchor) return;
    if (anchor.dataset.page) anchor.href = addressOf(anchor.dataset.page, state.link);
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (anchor.dataset.page) return afterEdits(() => go(anchor.dataset.page, state.link));
    // A jump within the page must leave the fragment, and so the scenario, alone.
    const target = document.getElementById(anchor.hash.slice(1));
    if (!target) return go(state.page, anchor.hash.slice(1));
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
    target.scrollIntoView();
  }

  // So that "open in a new tab" and "copy link" take the scenario along.
  function onPointerDown(event) {
    const anchor = event.target.closest("a[data-page]");
    if (anchor) anchor.href = addressOf(anchor.dataset.page, state.link);
  }

  function start() {
    const wanted = [recall("language"), ...navigator.languages.map((tag) => tag.slice(0, 2))];
    const language = wanted.find((code) => Object.hasOwn(session.languages, code)) ?? "en";
    update({ language, languages: session.languages, plotlyAddress: session.plotly });
    addEventListener("popstate", readAddress);
    document.addEventListener("click", onClick);
    document.addEventListener("pointerdown", onPointerDown);
    readAddress();
    vaxdash.loadPlotly();
  }

  function Session(props) {
    session = props;
    const texts = vaxdash.useTexts();
    const message = useStore(({ offline, notice }) => (offline ? texts.offline : notice));
    React.useEffect(() => {
      setTimeout(start); // once Dash is ready to run callbacks
    }, []);
    return h("div", { role: "status", className: "notice" }, message && h("p", null, message));
  }

  Object.assign(vaxdash, {
    Session, feeds, context, edit, afterEdits, undo, refresh, watch, go, setLanguage,
  });
}
