import { ArrowLeft } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { ManualButton } from "../manual/ManualRoute";
import type { Cell } from "../protocol";
import { Brand, ThemeButton } from "../shell/Brand";
import { Button } from "../shell/Button";
import { LazyEditor } from "../topology/LazyEditor";
import { nameOf } from "../workspace/paths";
import { newCell, variableOf } from "./cellEvents";
import { SaveStatus } from "./Toolbar";
import type { Workbench } from "./Workbench";

/** A `#!scenario` cell in the topology editor, which takes the notebook's place on the page. */
export function CellDrawing({ bench, cell, children }: { bench: Workbench; cell: Cell; children: ComponentChildren }) {
  const { notebook } = bench;
  const variable = variableOf(cell) ?? "scenario";

  function continueBelow(cellsFor: (variable: string) => string[]) {
    const cells = cellsFor(variable).map((source) => newCell("code", source));
    const index = notebook.indexOf(cell.id) + 1;
    bench.perform(cells.map((added, offset) => ({ do: "insert", cell: added, index: index + offset })));
    bench.leaveDrawing();
    bench.run([cell, ...cells]);
    bench.focus(cells[0]);
  }

  return (
    <>
      <header class="bar">
        <Brand compact />
        <Button icon={ArrowLeft} label="Back to the notebook" onClick={() => bench.leaveDrawing()} />
        <span class="drawn-cell">
          <b>{variable}</b> in {nameOf(notebook.path.value)}
        </span>
        <SaveStatus bench={bench} />
        <span class="grow" />
        <ManualButton page="editor" />
        <ThemeButton />
      </header>
      {children}
      <LazyEditor
        text={cell.source}
        source={{ path: notebook.path.value, notebookId: notebook.id }}
        onChange={(text) => notebook.setSource(cell.id, text)}
        onContinue={continueBelow}
      />
    </>
  );
}
