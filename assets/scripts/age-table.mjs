// Every figure by age. The server reads what is typed or pasted (vaxdash/page_kit/age_table.py).
import { ask, Question } from "./dialog-kit.mjs";
import { button, h, useElement } from "./elements.mjs";
import { state } from "./store.mjs";

/**
 * @param {DialogProps<DialogDescription & {ageLabel: string, copyLabel: string},
 *   AgeRows & {columns: {label: string, source: string}[]}>} props
 */
export function AgeTable({ dialog, opening, texts, apply, cancel }) {
  const { columns } = opening;
  const [table, setTable] = React.useState(/** @type {AgeRows} */ (opening));
  const [reply, setReply] = React.useState(/** @type {UploadReply & {notice?: string}} */ ({}));
  const form = useElement("form");
  const { groups, ages, rows } = table;

  /** @type {(row: number, at: number) => void} */
  const focus = (row, at) => {
    const box = form.current.elements.namedItem(`cell-${row}-${at}`);
    if (box instanceof HTMLInputElement) box.select();
    if (box instanceof HTMLInputElement) box.focus();
  };
  React.useEffect(() => focus(0, 0), []);
  const lastCheck = React.useRef(/** @type {Parameters<typeof check>} */ ([]));
  /** @type {(cell?: number[], content?: string, answers?: Record<string, string>) => Promise<void>} */
  const check = async (cell, content, answers) => {
    lastCheck.current = [cell, content, answers];
    const options = { groups, cell, answers };
    const answer = await ask({ action: "check", name: dialog.name, rows, options, content });
    if (answer.edits) return apply(answer.edits);
    setReply(answer);
    if (answer.table) setTable(answer.table);
    if (answer.cell) focus(...answer.cell);
  };
  /** @type {(option: string, value: string) => Promise<void>} */
  const onAnswer = (option, value) => {
    const [cell, content, answers] = lastCheck.current;
    if (cell) focus(cell[0], cell[1]); // the button that was pressed is about to go
    return check(cell, content, { ...answers, [option]: value });
  };
  const copy = () => {
    const lines = [
      [dialog.ageLabel, ...columns.map(({ label }) => label)],
      // Each group's first year: a spreadsheet would turn "5-9" into a date.
      ...rows.map((cells, row) => [groups[row], ...cells]),
    ];
    /** @param {ClipboardEvent} event */
    const onCopy = (event) => {
      event.clipboardData?.setData("text/plain", lines.map((one) => one.join("\t")).join("\n"));
      event.preventDefault();
    };
    // Unlike the clipboard interface, this works over plain HTTP too.
    document.addEventListener("copy", onCopy);
    const { copied, failed } = state.texts;
    setReply(document.execCommand("copy") ? { notice: copied } : { error: failed });
    document.removeEventListener("copy", onCopy);
  };

  /** @type {(row: number, at: number) => React.ReactNode} */
  const box = (row, at) => {
    const isRefused = reply.cell?.[0] === row && reply.cell[1] === at;
    return h("input", {
      name: `cell-${row}-${at}`,
      type: "text",
      inputMode: "decimal",
      autoComplete: "off",
      maxLength: 40,
      value: rows[row][at],
      "aria-label": `${columns[at].label}, ${ages[row]}`,
      "aria-invalid": isRefused,
      "aria-describedby": isRefused ? "ages-refusal" : undefined,
      onChange: ({ target }) =>
        setTable({ ...table, rows: rows.with(row, rows[row].with(at, target.value)) }),
      onKeyDown: (event) => {
        const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
        if (!step) return;
        event.preventDefault();
        focus(row + step, at);
      },
      onPaste: (event) => {
        const text = event.clipboardData.getData("text/plain");
        if (!/[\t\n]/.test(text.trimEnd())) return; // one figure is pasted as usual
        event.preventDefault();
        check([row, at], text);
      },
    });
  };
  const heading = h(
    "tr",
    null,
    h("th", { scope: "col" }, dialog.ageLabel),
    columns.map(({ label }) => h("th", { key: label, scope: "col" }, label)),
  );
  const body = ages.map((label, row) =>
    h(
      "tr",
      { key: row },
      h("th", { scope: "row" }, label),
      columns.map((_column, at) => h("td", { key: at }, box(row, at))),
    ),
  );
  const sources = h(
    "tr",
    null,
    h("td"),
    columns.map(({ label, source }) => h("td", { key: label }, source)),
  );
  /** @param {React.FormEvent} event */
  const onSubmit = (event) => {
    event.preventDefault();
    check();
  };
  return h(
    "form",
    { ref: form, onSubmit, noValidate: true },
    h(
      "div",
      { className: "age-table" },
      h(
        "table",
        null,
        h("thead", null, heading),
        h("tbody", null, body),
        h("tfoot", null, sources),
      ),
    ),
    h(
      "div",
      { className: "row decide" },
      h(
        "div",
        { className: "asking", "aria-live": "polite" },
        reply.question &&
          h(Question, { key: reply.question.option, question: reply.question, onAnswer, texts }),
      ),
      h("p", { id: "ages-refusal", role: "alert", className: "error" }, reply.error),
      h("p", { role: "status", className: "hint" }, reply.notice),
      button(dialog.copyLabel, copy),
      cancel,
      button(texts.apply, undefined, { type: "submit", className: "button primary" }),
    ),
  );
}
