/** The lab writes a missing value as a dash, and groups digits with commas. */
const figure = /^-?\d{1,3}(,\d{3})+(\.\d+)?$/;
const estimate = /^(-?[\d,.e-]+) ± ([\d,.e-]+)$/;

/** A table as text that pastes into a spreadsheet. */
export const tabSeparated = (table: HTMLTableElement) =>
  cellsOf(table)
    .map((row) => row.map(guarded).join("\t"))
    .join("\n");

/** A table as it is shown, as CSV in which numbers are numbers: an interval's half-width gets a column of its own. */
export function csv(table: HTMLTableElement) {
  const rows = cellsOf(table);
  const hasInterval = (column: number) => rows.some((row) => estimate.test(row[column] ?? ""));
  const split = (rows[0] ?? []).map((_, column) => hasInterval(column));
  const headed = table.rows[0]?.querySelector("th");
  const lines = rows.map((row, index) =>
    row.flatMap((text, column) => {
      if (!split[column]) return [text];
      return index === 0 && headed ? [text, `${text} half-width`] : (estimate.exec(text)?.slice(1) ?? [text, ""]);
    }),
  );
  const text = lines.map((line) => `${line.map(field).join(",")}\n`).join("");
  // Excel reads UTF-8 only after a byte-order mark, which R keeps in the first name: so only where needed.
  return /[\u0080-\uffff]/.test(text) ? `\ufeff${text}` : text;
}

function cellsOf(table: HTMLTableElement) {
  const spanned = (cell: HTMLTableCellElement) => [textOf(cell), ...Array<string>(cell.colSpan - 1).fill("")];
  return [...table.rows].map((row) => [...row.cells].flatMap(spanned));
}

/** KaTeX holds a formula three times over. Its source stands for it. */
function textOf(cell: HTMLTableCellElement) {
  const plain = cell.querySelector(".katex") ? (cell.cloneNode(true) as Element) : cell;
  for (const formula of plain.querySelectorAll(".katex"))
    formula.replaceWith(formula.querySelector("math")?.lastChild?.lastChild?.textContent ?? "");
  return plain.textContent.replace(/\s+/g, " ").trim();
}

function field(text: string) {
  if (text === "–") return "";
  if (figure.test(text)) return text.replaceAll(",", "");
  // Some spreadsheets split at semicolons, so what follows one must not start a formula either.
  const safe = guarded(text).replace(/;(?=\s*[=@"+-])/g, ";'");
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Text that a spreadsheet would take for a formula gets the apostrophe that keeps it text. */
const guarded = (text: string) => (/^[=@"+-]/.test(text) && !/^-?[\d\s.,±e%+-]*$/.test(text) ? `'${text}` : text);
