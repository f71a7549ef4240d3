import { completionStatus } from "@codemirror/autocomplete";
import { setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { useEffect, useMemo } from "preact/hooks";
import { assistance } from "../editor/assistance";
import { Editor, editorIn } from "../editor/Editor";
import { languageOfCode } from "../editor/languages";
import type { Cell } from "../protocol";
import { cellElement } from "../reading/Outline";
import { hasFailed } from "./cellEvents";
import type { Workbench } from "./Workbench";

const hints = {
  code: "Write C#, then press Shift+Enter",
  markdown: "Write Markdown, with $maths$ if you like",
  raw: "Raw text",
};

/** The editor of one cell. Give it the cell's type as its key: a cell of another type needs another editor. */
export function CellEditor({ bench, cell, number }: { bench: Workbench; cell: Cell; number: number }) {
  const { notebook } = bench;
  const extensions = useMemo(() => extensionsFor(bench, cell), []);

  const failed = hasFailed(cell);
  const passed = cell.run.state === "idle" && !failed ? cell.run.executionCount : null;

  // A cell that has run has no errors, whatever was marked before.
  useEffect(() => {
    const view = passed === null ? null : editorIn(cellElement(cell.id));
    view?.dispatch(setDiagnostics(view.state, []));
  }, [passed]);

  return (
    <Editor
      value={cell.source}
      language={{ code: cell.run.language ? "" : languageOfCode(cell.source), markdown: "md", raw: "" }[cell.type]}
      label={`Source of cell ${number}`}
      numbered={bench.numbered.value || (failed && cell.source.includes("\n"))}
      extensions={extensions}
      onChange={(source) => notebook.setSource(cell.id, source)}
    />
  );
}

function extensionsFor(bench: Workbench, { id, type }: Cell) {
  const { notebook } = bench;

  function run(then: "stay" | "advance" | "insert") {
    bench.runSelection(then);
    return true;
  }

  /** An arrow key at the first or last line goes on into the next cell. */
  function leave(view: EditorView, by: 1 | -1) {
    const caret = view.state.selection.main;
    const atEdge = view.moveToLineBoundary(caret, by > 0, true).head === (by > 0 ? view.state.doc.length : 0);
    const next = bench.cells[notebook.indexOf(id) + by];
    if (!caret.empty || !atEdge || !next || completionStatus(view.state) === "active") return false;
    bench.focus(next, next.type === "markdown" ? "command" : "edit");
    return true;
  }

  return [
    keymap.of([
      { key: "Shift-Enter", run: () => run("advance") },
      { key: "Mod-Enter", run: () => run("stay") },
      { key: "Ctrl-Enter", run: () => run("stay") },
      { key: "ArrowUp", run: (view) => leave(view, -1) },
      { key: "ArrowDown", run: (view) => leave(view, 1) },
    ]),
    placeholder(hints[type]),
    // Tab indents, so the editor stays out of the tab order: Enter goes in, and Escape comes out.
    EditorView.contentAttributes.of({ tabindex: "-1", spellcheck: String(type === "markdown") }),
    type === "code" ? assistance(notebook.askAbout(id), () => ({ path: notebook.path.value, notebookId: notebook.id })) : [],
  ];
}
