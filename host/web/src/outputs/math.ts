import "katex/dist/katex.min.css";
import { tex } from "@mdit/plugin-tex";
import katex from "katex";
import type MarkdownIt from "markdown-it";
import type { StateBlock, StateCore, StateInline } from "markdown-it";

/** A displayed formula: between double dollars, or a LaTeX environment, which needs none. */
const displayed = /\$\$(?<between>[\s\S]+?)\$\$|\\begin\{(?<name>[a-zA-Z]+\*?)\}[\s\S]*?\\end\{\k<name>\}/y;

const anyFormula = /\$\$.+?\$\$|\$(?!\s)(?:\\.|[^$\\])+(?<!\s)\$(?!\d)/g;

const tableRule = /^[\s>]*\|?\s*:?-+:?\s*(\|\s*:?-+:?\s*)*\|?\s*$/;

/** Stands for a formula's bar while tables are split into cells. Unicode keeps it for such uses. */
const hiddenBar = "\uFDD1";

/** Draws formulas wherever Jupyter does. The plugin knows `$…$` and fences; the rest is added here. */
export function math(markdown: MarkdownIt) {
  markdown.use(tex, { mathFence: true, render });
  markdown.block.ruler.at("math_block_dollar", onLinesOfItsOwn, { alt: ["paragraph", "reference", "blockquote", "list"] });
  markdown.inline.ruler.before("escape", "math_displayed", withinALine);
  markdown.core.ruler.before("block", "hide_bars", hideBars);
  markdown.core.ruler.after("block", "show_bars", (state) => {
    for (const token of state.tokens) token.content = token.content.replaceAll(hiddenBar, "|");
  });
}

function render(source: string, displayMode: boolean) {
  // KaTeX has neither labels nor LaTeX's oldest way to align equations.
  const known = source.replace(/\\begin\{eqnarray\*?\}/g, "\\begin{darray}{rcl}").replace(/\{eqnarray\*?\}/g, "{darray}");
  const macros = { "\\label": "\\@firstoftwo{}" };
  return katex.renderToString(known, { displayMode, macros, throwOnError: false, strict: false, maxSize: 50 });
}

function formulaAt(text: string, start: number) {
  displayed.lastIndex = start;
  const found = displayed.exec(text);
  return found && { content: found.groups?.between ?? found[0], end: displayed.lastIndex };
}

function withinALine(state: StateInline, silent: boolean) {
  const formula = formulaAt(state.src, state.pos);
  if (!formula || formula.end > state.posMax) return false;
  if (!silent) state.push("math_block", "math", 0).content = formula.content;
  state.pos = formula.end;
  return true;
}

/** Such a formula may hold blank lines, and lines that look like a list's. */
function onLinesOfItsOwn(state: StateBlock, first: number, limit: number, silent: boolean) {
  const found = formulaAt(state.src, (state.bMarks[first] ?? 0) + (state.tShift[first] ?? 0));
  if (!found) return false;
  let last = first;
  while (last < limit && (state.eMarks[last] ?? Infinity) < found.end) last++;
  if (last === limit || state.src.slice(found.end, state.eMarks[last]).trim()) return false;
  if (silent) return true;
  // Read again, without the marks of any quotation that it stands in.
  const content = formulaAt(state.getLines(first, last + 1, state.blkIndent, false).trim(), 0)?.content ?? "";
  Object.assign(state.push("math_block", "math", 0), { block: true, content });
  state.line = last + 1;
  return true;
}

/** A bar within a formula ends no cell. Only a row with too many cells is read so, since `|5 $|6 $|` holds prices. */
function hideBars(state: StateCore) {
  const lines = state.src.split("\n");
  let columns = Infinity;
  state.src = lines
    .map((line, index) => {
      const next = lines[index + 1] ?? "";
      if (!line.trim()) columns = Infinity;
      else if (next.includes("|") && tableRule.test(next)) columns = cellsIn(next);
      if (cellsIn(line) <= columns) return line;
      return line.replace(anyFormula, (formula) => formula.replace(/(?<!\\)\|/g, hiddenBar));
    })
    .join("\n");
}

function cellsIn(row: string) {
  const inner = row.replace(/^[\s>]*\|?/, "").trimEnd();
  return inner.replace(/\|$/, "").split(/(?<!\\)\|/).length;
}
