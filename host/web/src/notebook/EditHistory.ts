import { batch } from "@preact/signals";
import type { Cell, CellType } from "../protocol";
import { tagsOf, withTags } from "./cellEvents";
import type { LiveNotebook } from "./LiveNotebook";

/** Where a cell goes: under the cell `after` if that is still there, or else at `index`. */
interface Place {
  index: number;
  after?: string;
}

export type Edit =
  | ({ do: "insert" | "move"; cell: Cell } & Place)
  | { do: "delete"; cell: Cell }
  | { do: "retype"; cell: Cell; type: CellType }
  | { do: "tag"; cell: Cell; tags: string[] }
  /** Only if the text is still `from`. */
  | { do: "write"; cell: Cell; from: string; to: string }
  /** Gives a cell back all but its text and tags. */
  | { do: "put back"; cell: Cell }
  /** Refilling leaves alone a cell that has run since it was cleared. */
  | { do: "clear" | "refill"; cells: Cell[] };

/** One action of the user's. It holds the edits that reverse it, whether it is done or undone. */
interface Step {
  edits: Edit[];
}

const longest = 200;

/** Makes changes to cells, and takes them back. What is typed within a cell has its editor's own undo. */
export class EditHistory {
  private readonly undone: Step[] = [];
  private readonly done: Step[] = [];

  constructor(private readonly notebook: LiveNotebook) {}

  /** Returns what undoes this change alone, whatever is done after it. */
  perform(edits: Edit[]) {
    const step = { edits: this.apply(edits) };
    if (step.edits.length > 0) {
      this.done.push(step);
      this.undone.length = 0;
    }
    if (this.done.length > longest) this.done.shift();
    return () => this.reverse(step, this.done, this.undone);
  }

  /** Returns the cell to look at afterwards. */
  undo = () => this.reverse(this.done.at(-1), this.done, this.undone);
  redo = () => this.reverse(this.undone.at(-1), this.undone, this.done);

  private reverse(step: Step | undefined, from: Step[], to: Step[]) {
    if (!step || !from.includes(step)) return undefined;
    to.push(...from.splice(from.indexOf(step), 1));
    const { edits } = step;
    step.edits = this.apply(edits);
    return edits.flatMap((edit) => ("cell" in edit && edit.do !== "delete" ? edit.cell : []))[0];
  }

  private apply(edits: Edit[]) {
    return batch(() => edits.flatMap((edit) => this.applyOne(edit)).reverse());
  }

  /** Returns the edits that take this one back, last first. Another tab may have removed the cell meanwhile. */
  private applyOne(edit: Edit): Edit[] {
    const { notebook } = this;
    if ("cells" in edit) return edit.do === "clear" ? this.clear(edit.cells) : this.refill(edit.cells);
    const { id } = edit.cell;
    const cell = notebook.asSent(id);
    if (edit.do === "insert") {
      if (cell) return [];
      notebook.insert(this.indexFor(id, edit), edit.cell);
      return [{ do: "delete", cell: edit.cell }];
    }
    if (!cell) return [];
    const text = notebook.find(id)?.source ?? cell.source;
    const index = notebook.indexOf(id);
    const place = { index, after: notebook.cells.value[index - 1]?.id };
    switch (edit.do) {
      case "delete":
        notebook.delete(id);
        return [
          { do: "write", cell, from: cell.source, to: text },
          { do: "insert", cell, ...place },
        ];
      case "move":
        notebook.move(id, this.indexFor(id, edit));
        return [{ do: "move", cell, ...place }];
      case "retype":
        if (cell.type === edit.type && !cell.run.language) return [];
        notebook.setType(cell, edit.type);
        return [{ do: "put back", cell }];
      case "put back":
        notebook.putBack([withTags(edit.cell, tagsOf(cell))]);
        return [{ do: "put back", cell }];
      case "tag":
        notebook.setTags(cell, edit.tags);
        return [{ do: "tag", cell, tags: tagsOf(cell) }];
      case "write":
        if (text !== edit.from || text === edit.to) return [];
        notebook.setSource(id, edit.to);
        return [{ do: "write", cell, from: edit.to, to: edit.from }];
    }
  }

  private clear(chosen: Cell[]): Edit[] {
    const cells = chosen.flatMap(({ id }) => this.notebook.asSent(id) ?? []).filter(hasRun);
    if (cells.length === 0) return [];
    this.notebook.clearOutputs(cells);
    return [{ do: "refill", cells }];
  }

  private refill(earlier: Cell[]): Edit[] {
    const cells = earlier.flatMap((cell) => {
      const now = this.notebook.asSent(cell.id);
      const isBlank = now?.type === "code" && now.outputs.length === 0 && now.run.state === "idle";
      return isBlank ? withTags(cell, tagsOf(now)) : [];
    });
    if (cells.length === 0) return [];
    this.notebook.putBack(cells);
    return [{ do: "clear", cells }];
  }

  private indexFor(cellId: string, { index, after }: Place) {
    const others = this.notebook.cells.value.filter((cell) => cell.id !== cellId);
    const above = others.findIndex((cell) => cell.id === after);
    return above >= 0 ? above + 1 : Math.min(index, others.length);
  }
}

const hasRun = (cell: Cell) => cell.outputs.length > 0 || cell.run.executionCount !== null;
