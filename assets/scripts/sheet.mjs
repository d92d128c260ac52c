// The user's own rows, with each column's role (vaxdash/page_kit/uploads/sheet.py).
import { classes, h } from "./elements.mjs";

/** @param {React.MouseEvent<HTMLTableCellElement>} event */
function openRoles({ currentTarget }) {
  const menu = currentTarget
    .closest("table")
    ?.rows[0].cells[currentTarget.cellIndex].querySelector("select");
  if (!menu || getSelection()?.toString()) return;
  menu.focus();
  menu.showPicker?.();
}

/** @param {{sheet: SheetView, onChange: (options: Reading) => void, texts: Texts}} props */
export function Sheet({ sheet: { caption, columns, rows }, onChange, texts }) {
  const hasReasons = rows.some(({ reason }) => reason);
  const roles = columns.map(({ name, role, actions }, at) =>
    h(
      "td",
      { key: at, className: classes(role && "has-role") },
      actions.length > 0 &&
        h(
          "select",
          {
            value: "",
            "aria-label": texts.roleOf.replace("{column}", () => name),
            /** @param {React.ChangeEvent<HTMLSelectElement>} event */
            onChange: ({ target }) => target.value && onChange(actions[Number(target.value)][1]),
          },
          h("option", { value: "" }, role || "—"),
          actions.map(([label], index) => h("option", { key: label, value: index }, label)),
        ),
    ),
  );
  const body = rows.map(({ line, cells, kind, reason }) =>
    h(
      "tr",
      { key: line, className: `is-${kind}` },
      h("th", { scope: "row" }, line),
      cells.map((cell, at) =>
        h(
          "td",
          { key: at, className: classes(columns[at].role && "has-role"), onClick: openRoles },
          cell,
        ),
      ),
      hasReasons && h("td", { className: "reason" }, reason),
    ),
  );
  return h(
    "figure",
    { className: "file-sheet" },
    h("figcaption", null, h("b", null, caption), " ", h("span", null, texts.sheetHint)),
    h(
      "div",
      { tabIndex: 0, role: "group", "aria-label": caption },
      h(
        "table",
        null,
        h("thead", null, h("tr", null, h("td"), roles, hasReasons && h("td", null, texts.leftOut))),
        h("tbody", null, body),
      ),
    ),
  );
}
