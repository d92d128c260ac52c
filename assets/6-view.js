// Results, drawn from the blocks in vaxdash/page_kit/blocks.py, and what is said while they are missing.
"use strict";
{
  const { h, button, classes, state, update, useStore, useTexts, feeds, undo, refresh, draw } = vaxdash;

  function Answer({ block, followup }) {
    return h("div", { className: "answer" },
      h("h2", { className: "headline" }, block.headline),
      h("p", { className: "reasons" }, block.details.join(" ")),
      followup,
      block.warnings.map((text) => h("p", { key: text, className: "note warning" }, text)));
  }

  function Markup({ block }) {
    const element = React.useRef();
    React.useLayoutEffect(() => {
      element.current.querySelectorAll("[data-chart]").forEach((place) =>
        draw(place, block.figures[place.dataset.chart], {}, { staticPlot: true }));
    }, [block]);
    // The server has escaped every text in it.
    return h("div", { ref: element, dangerouslySetInnerHTML: { __html: block.html } });
  }

  const KINDS = {
    answer: Answer,
    markup: Markup,
    chart: vaxdash.ChartCard,
    listing: vaxdash.Listing,
    note: ({ block }) => h("p", { className: classes("note", block.warning && "warning") }, block.text),
    figure: ({ block }) => h("div", { className: "key-figure" },
      h("dt", null, block.label), h("dd", null, h("b", null, block.value), " ", block.detail)),
  };
  const ROWS = { figure: ["dl", "key-figures"], chart: ["div", "charts"] };

  // Neighbouring charts, or key figures, share a row.
  function Blocks({ blocks, source, followup }) {
    const runs = [];
    for (const block of blocks ?? []) {
      if (runs.at(-1)?.[0].type === block.type) runs.at(-1).push(block);
      else runs.push([block]);
    }
    const seen = {};
    return runs.map((run) => {
      const [{ type }] = run;
      const [tag, className] = ROWS[type] ?? [React.Fragment];
      // Keyed by kind, so that a warning that comes or goes does not rebuild the charts.
      const key = `${type}-${(seen[type] = (seen[type] ?? 0) + 1)}`;
      const drawn = run.map((block, index) =>
        h(KINDS[type], { key: block.name ?? index, block, source, followup }));
      return h(tag, className ? { key, className } : { key }, drawn);
    });
  }

  function Status({ name }) {
    const texts = useTexts();
    const { blocks, stale, asking, waiting, progress, cancelled, error } = useStore((all) => all[name]);
    const again = name === "answer" ? refresh : () => feeds[name].load();
    if (error || cancelled) {
      return h("div", { className: "status problem", role: "alert" },
        h("p", null, error ?? texts.cancelled, " ", blocks && stale && h("b", null, texts.outOfDate)),
        button(texts.retry, again));
    }
    if (!waiting && (blocks || !asking)) return null;
    return h("div", { className: "status" },
      h("label", null, waiting && progress === null ? texts.queued : texts.working,
        h("progress", { max: 1, value: waiting ? progress ?? undefined : undefined })),
      waiting && button(texts.cancel, () => feeds[name].cancel()));
  }

  // Dimmed while a newer result is on its way; marked out of date when none is.
  function View({ name, children }) {
    const mark = useStore((all) => {
      const halted = ({ stale, error, cancelled }) => stale && (error || cancelled);
      if (all.edits.some(({ error }) => error) || halted(all.answer) || halted(all[name])) return "out-of-date";
      return all[name].stale ? "stale" : "";
    });
    return h("div", { className: classes("view", mark), "aria-busy": mark === "stale" }, children);
  }

  function Refusals() {
    const texts = useTexts();
    const messages = useStore(({ edits }) => edits.map(({ error }) => error ?? "").join(" ").trim());
    return messages && h("div", { className: "status problem", role: "alert" },
      h("p", null, messages, " ", h("b", null, texts.outOfDate)),
      button(texts.undo, () => undo()));
  }

  function Followup() {
    const texts = useTexts();
    const { blocks, error, asking, waiting } = useStore((all) => all.followup);
    const text = blocks?.map((note) => note.text).join(" ") ?? error;
    // Keeps its height while it is worked out again, so that the charts do not jump.
    const element = React.useRef();
    const minHeight = text ? undefined : element.current?.getBoundingClientRect().height;
    return h("p", { ref: element, className: classes("followup", !blocks && "pending"), style: { minHeight } },
      text ?? h("span", { "aria-hidden": true }, (asking || waiting) && texts.checking));
  }

  // The sentences and figures before the first chart or table stay above the controls on a phone.
  function useAnswerBlocks() {
    const blocks = useStore(({ answer }) => answer.blocks);
    return React.useMemo(() => {
      const all = blocks ?? [];
      const first = all.findIndex(({ type }) => ["chart", "listing", "markup"].includes(type));
      return first < 0 ? [all, []] : [all.slice(0, first), all.slice(first)];
    }, [blocks]);
  }

  function Lead({ followup }) {
    const texts = useTexts();
    const broken = useStore((all) => all.broken);
    const [blocks] = useAnswerBlocks();
    React.useLayoutEffect(() => update({ hasFollowup: followup }), [followup]);
    const answers = blocks.filter(({ type }) => type === "answer");
    return h("div", { className: classes("lead", broken && "has-broken-link") },
      broken && h("div", { className: "status problem broken", role: "alert" },
        h("p", null, broken), h("a", { className: "button", href: "#" }, texts.openDefault)),
      h(Refusals),
      h(Status, { name: "answer" }),
      h(View, { name: "answer" },
        h("div", { "aria-live": "polite" },
          h(Blocks, { blocks: answers, followup: followup && h(Followup) })),
        h(Blocks, { blocks: blocks.filter((block) => !answers.includes(block)) })));
  }

  function Body() {
    const [, blocks] = useAnswerBlocks();
    const source = useStore(({ answer }) => answer.source);
    return h(View, { name: "answer" }, h(Blocks, { blocks, source }));
  }

  function Part({ name }) {
    const { blocks, source } = useStore((all) => all[name]);
    return h(React.Fragment, null, h(Status, { name }),
      h(View, { name }, h(Blocks, { blocks, source })));
  }

  function Tabs({ tabs, children }) {
    const texts = useTexts();
    const active = Math.max(0, useStore(({ tabName }) => tabs.findIndex(({ name }) => name === tabName)));
    React.useLayoutEffect(() => {
      update({ tabName: tabs[active].name });
      return () => update({ tabName: null });
    }, []);
    const open = (index) => {
      update({ tabName: tabs[index].name });
      feeds.tab.clear();
      // Otherwise it is loaded once the answer has come.
      if (state.settled && !state.answer.stale) feeds.tab.load();
    };
    const onKeyDown = (event) => {
      const buttons = [...event.currentTarget.children];
      const at = buttons.indexOf(event.target);
      const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 };
      if (!(event.key in next)) return;
      event.preventDefault();
      buttons.at(next[event.key]).focus();
    };
    return h("div", { className: "tabs" },
      h("div", { role: "tablist", "aria-label": texts.details, onKeyDown },
        tabs.map(({ name, title }, index) => h("button", {
          key: name, id: `tab-${name}`, type: "button", role: "tab", tabIndex: index === active ? 0 : -1,
          "aria-selected": index === active, "aria-controls": "tab-panel", onClick: () => open(index),
        }, title))),
      h("div", { id: "tab-panel", role: "tabpanel", "aria-labelledby": `tab-${tabs[active].name}` },
        h(React.Fragment, { key: active }, [children].flat()[active]),
        h(Part, { name: "tab" })));
  }

  Object.assign(vaxdash, { Lead, Body, Part, Tabs, Still: Blocks });
}
