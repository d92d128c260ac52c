// Choose or paste a table, answer the reader's questions, check the preview, and apply it.
"use strict";
{
  const { h, classes, setWorking } = vaxdash;
  const { ask, button, StartDate } = vaxdash.dialogs;
  const TYPING_DELAY_MS = 400;
  const MOST_ANSWER_BUTTONS = 8;

  // Resolves to gzip in base64, or to null if that is too large to send.
  async function pack(blob, { largestBytes, largestPackedBytes }) {
    if (blob.size > largestBytes) return null;
    const packed = await new Response(blob.stream().pipeThrough(new CompressionStream("gzip"))).blob();
    if (packed.size > largestPackedBytes) return null;
    return new Promise((resolve, reject) => {
      const reader = new FileReader();
      reader.onload = () => resolve(reader.result.slice(reader.result.indexOf(",") + 1));
      reader.onerror = reject;
      reader.readAsDataURL(packed);
    });
  }

  const optionsOf = (choices) => choices.map(([value, label]) => h("option", { key: value, value }, label));

  function Question({ question, onAnswer, texts }) {
    const { label, choices } = question;
    const menu = React.useRef();
    return h("fieldset", { className: "question" },
      h("legend", { id: "upload-question" }, label),
      h("div", { className: "row" }, choices.length <= MOST_ANSWER_BUTTONS
        ? choices.map(([value, text]) => button(text, () => onAnswer(value), { key: value }))
        : [
          h("select", { key: "menu", ref: menu, "aria-labelledby": "upload-question" }, optionsOf(choices)),
          button(texts.answer, () => onAnswer(menu.current.value), { key: "use" }),
        ]));
  }

  // A list has a menu for each value, and an empty one to add another.
  function Setting({ setting, value, isList, onChange, texts }) {
    const { option, label, choices, chosen } = setting;
    const values = [value ?? []].flat().length ? [value].flat() : chosen;
    const shown = isList || !values.length ? [...values, ""] : values;
    const change = (at, picked) => {
      const next = shown.map((one, index) => (index === at ? picked : one)).filter(Boolean);
      onChange(isList ? next : next[0] ?? null);
    };
    return h(React.Fragment, null,
      h("span", { id: `setting-${option}` }, label),
      h("span", { className: "menus" }, shown.map((one, at) => h("select", {
        key: at, name: option, value: one, "aria-labelledby": `setting-${option}`,
        onChange: ({ target }) => change(at, target.value),
      },
      h("option", { value: "" }, isList ? (one ? texts.remove : texts.add) : texts.automatic),
      optionsOf(choices.some(([known]) => known === one) || !one ? choices : [[one, one], ...choices])))));
  }

  function Preview({ reply }) {
    return h(React.Fragment, null,
      reply.facts?.length > 0 && h("dl", { className: "facts" }, reply.facts.map(([label, text]) =>
        h(React.Fragment, { key: label }, h("dt", null, label), h("dd", null, text)))),
      reply.leftOut?.map((text) => h("p", { key: text, className: "left-out" }, text)));
  }

  function Upload({ dialog, opening, texts, apply, cancel }) {
    const [input, setInput] = React.useState(null); // {blob, name, options, asked, startDate, delay}
    const [pasted, setPasted] = React.useState("");
    const [result, setResult] = React.useState({});
    const [ticked, setTicked] = React.useState({});
    const picker = React.useRef();
    const outcome = React.useRef();
    const reply = (input && result.input?.blob === input.blob && result.reply) || {};
    const isBusy = Boolean(input) && result.input !== input;

    React.useEffect(() => picker.current.previousSibling.focus(), []);
    React.useLayoutEffect(() => {
      if (!input) return undefined;
      let wanted = true;
      setWorking(input, true);
      const timer = setTimeout(async () => {
        const { blob, name, options, startDate } = input;
        const content = await pack(blob, dialog).catch(() => undefined);
        const answer = content
          ? await ask({
            action: "check", name: dialog.name, content, file_name: name.slice(0, 200), options,
            start_date: startDate >= "1000" ? startDate : "",
          }, () => wanted)
          : { error: content === null ? dialog.tooLarge : texts.unreadable };
        if (wanted) setResult({ input, reply: answer });
        setTimeout(() => setWorking(input, false), 30);
      }, input.delay);
      return () => {
        wanted = false;
        clearTimeout(timer);
        setWorking(input, false);
      };
    }, [input]);

    const load = (blob, name, delay = 0) => setInput(blob && { blob, name, delay, options: {}, asked: [] });
    const takeFile = (file) => {
      if (!file) return;
      setPasted("");
      load(file, file.name);
    };
    const setOption = (option, value, asked = input.asked) => {
      // Another sheet has other columns.
      const [kept, stillAsked] = option === "sheet" ? [{}, []] : [input.options, asked];
      setInput({ ...input, delay: 0, options: { ...kept, [option]: value }, asked: stillAsked });
    };
    const answer = (value) => {
      const { option } = reply.question;
      const column = (condition) => condition.split("=")[0];
      const others = option === "where"
        ? (input.options.where ?? []).filter((one) => column(one) !== column(value))
        : [];
      setOption(option, dialog.lists.includes(option) ? [...others, value] : value,
        [...input.asked.filter((one) => one.option !== option), reply.question]);
      outcome.current.focus(); // the button that was pressed is about to go
    };
    const offered = reply.settings ?? [];
    const settings = [
      ...offered,
      ...(input?.asked ?? []).filter(({ option }) => !offered.some((one) => one.option === option)),
    ];
    const extras = (reply.extras ?? []).filter(([label]) => ticked[label]).map(([, edits]) => edits);

    return h("div", {
      onDragOver: (event) => event.preventDefault(),
      onDrop: (event) => {
        if (!event.dataTransfer.files.length) return;
        event.preventDefault();
        takeFile(event.dataTransfer.files[0]);
      },
    },
    h("div", { className: "row" },
      button(texts.chooseFile, () => picker.current.click(), { className: classes("button", !input && "primary") }),
      h("input", {
        ref: picker, type: "file", hidden: true, accept: ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods",
        onChange: ({ target }) => {
          takeFile(target.files[0]);
          target.value = ""; // so that the same file, once corrected, can be chosen again
        },
      }),
      h("b", { className: "file-name" }, input?.name),
      h("a", {
        href: `data:text/csv;base64,${opening.template}`, download: `${dialog.name}-template.csv`,
      }, texts.template)),
    !input?.name && h("p", { className: "hint" }, texts.formats),
    !input?.name && h("label", { className: "paste" }, texts.paste, h("textarea", {
      rows: 4, value: pasted, spellCheck: false, wrap: "off",
      onChange: ({ target: { value } }) => {
        setPasted(value);
        load(value.trim() ? new Blob([value]) : null, "", TYPING_DELAY_MS);
      },
    })),
    h("div", { className: classes("outcome", isBusy && "stale") },
      h("div", { ref: outcome, tabIndex: -1, "aria-live": "polite" },
        reply.error && h("p", { className: "error" }, reply.error),
        reply.question && h(Question, { key: reply.question.label, question: reply.question, onAnswer: answer, texts }),
        h(Preview, { reply })),
      dialog.asksStartDate && reply.facts?.length > 0 && h(StartDate, {
        texts,
        value: input.startDate ?? reply.startDate ?? opening.startDate,
        onChange: (startDate) => setInput({ ...input, startDate, delay: TYPING_DELAY_MS }),
      }),
      reply.extras?.map(([label]) => h("label", { key: label, className: "extra" }, h("input", {
        type: "checkbox", checked: Boolean(ticked[label]),
        onChange: ({ target }) => setTicked({ ...ticked, [label]: target.checked }),
      }), label)),
      settings.length > 0 && h("details", null,
        h("summary", null, texts.settings),
        h("div", { className: "settings" }, settings.map((setting) => h(Setting, {
          key: setting.option, setting, texts,
          value: input.options[setting.option],
          isList: dialog.lists.includes(setting.option),
          onChange: (value) => setOption(setting.option, value),
        })))),
      h(vaxdash.Still, { blocks: reply.blocks })),
    h("div", { className: "row decide" },
      h("span", { role: "status", className: "hint" }, isBusy && texts.reading),
      cancel,
      button(texts.apply, () => apply(Object.assign({}, reply.edits, ...extras)), {
        className: "button primary", disabled: isBusy || !reply.edits,
      })));
  }

  vaxdash.dialogs.Upload = Upload;
}
