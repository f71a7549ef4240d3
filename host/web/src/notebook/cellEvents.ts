import type { Cell, CellRun, NotebookEvent } from "../protocol";

/** The cells after an event. Those that it does not touch stay the same objects, and so are not drawn again. */
export function applyEvent(cells: Cell[], event: NotebookEvent): Cell[] {
  const without = (id: string) => cells.filter((cell) => cell.id !== id);
  const change = (id: string, changes: (cell: Cell) => Partial<Cell>) =>
    cells.map((cell) => (cell.id === id ? { ...cell, ...changes(cell) } : cell));

  switch (event.type) {
    case "snapshot":
      return event.notebook.cells;
    case "inserted":
      return without(event.cell.id).toSpliced(event.index, 0, event.cell);
    case "deleted":
      return without(event.cellId);
    case "moved":
      return without(event.cellId).toSpliced(event.index, 0, ...cells.filter((cell) => cell.id === event.cellId));
    case "replaced":
      return change(event.cell.id, ({ source, version }) => ({ ...event.cell, source, version }));
    case "source":
      return change(event.cellId, (cell) =>
        event.version > cell.version ? { source: event.source, version: event.version } : {},
      );
    case "run":
      return change(event.cellId, () => ({ run: event.run, metadata: event.metadata }));
    case "cleared":
      return change(event.cellId, () => ({ outputs: [] }));
    case "output":
      return change(event.cellId, (cell) => ({ outputs: cell.outputs.toSpliced(event.index, 1, event.output) }));
    case "text":
      return change(event.cellId, (cell) => ({
        outputs: cell.outputs.map((output, index) =>
          index === event.index && output.output_type === "stream" ? { ...output, text: output.text + event.text } : output,
        ),
      }));
    default:
      return cells;
  }
}

const cellIdOf = (event: NotebookEvent) => ("cell" in event ? event.cell.id : "cellId" in event ? event.cellId : null);

/** Whether an event from the lab confirms one that this tab has laid over its copy. */
export function echoes(event: NotebookEvent, mine: NotebookEvent) {
  if (event.type !== mine.type || cellIdOf(event) !== cellIdOf(mine)) return false;
  return event.type !== "source" || mine.type !== "source" || event.version >= mine.version;
}

/** `crypto.randomUUID` exists only on HTTPS and on loopback. */
export const newId = () =>
  [...crypto.getRandomValues(new Uint8Array(6))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

export const notRun: CellRun = {
  state: "idle",
  executionCount: null,
  stale: false,
  seconds: null,
  language: null,
  needsAbove: false,
};

export function newCell(type: Cell["type"], source = ""): Cell {
  return { id: newId(), type, source, version: 0, outputs: [], metadata: {}, attachments: null, run: notRun };
}

export const tagsOf = (cell: Cell) => (Array.isArray(cell.metadata.tags) ? cell.metadata.tags.map(String) : []);

export const withTags = (cell: Cell, tags: string[]): Cell =>
  String(tags) === String(tagsOf(cell))
    ? cell
    : { ...cell, metadata: { ...cell.metadata, tags: tags.length ? tags : undefined } };

/** The variable that a `#!scenario` cell binds; null for any other cell. */
export function variableOf({ type, source }: Cell) {
  const header = type === "code" ? /^\s*#!scenario(?!\S)(?:[ \t]+--name(?!\S))?(.*)/.exec(source) : null;
  return header && (header[1]?.trim() || "scenario");
}

export const hasFailed = (cell: Cell) => cell.outputs.some((output) => output.output_type === "error");
