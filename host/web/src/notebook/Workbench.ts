import { batch, computed, signal } from "@preact/signals";
import { editorIn } from "../editor/Editor";
import type { Cell, CellType } from "../protocol";
import { cellElement } from "../reading/Outline";
import { toast } from "../shell/toasts";
import { newCell, newId, notRun, variableOf } from "./cellEvents";
import { type Edit, EditHistory } from "./EditHistory";
import type { LiveNotebook } from "./LiveNotebook";

type Mode = "command" | "edit";

/** Cut cells can be pasted into any notebook that this tab opens later. */
let clipboard: Cell[] = [];

/** Which cells are selected, and all that can be done to them. */
export class Workbench {
  /** The selection runs from its anchor to its head. `index` says where to look if the head's cell goes. */
  private readonly range = signal({ anchor: "", head: "", index: 0 });
  private readonly history: EditHistory;
  private readonly withdrawals: (() => void)[] = [];
  /** The cell that is to take the focus once it is drawn. */
  readonly wanted = signal<{ cellId: string; mode: Mode } | null>(null);
  /** Text cells that show their Markdown. */
  readonly opened = signal<ReadonlySet<string>>(new Set());
  readonly folded = signal<ReadonlySet<string>>(new Set());
  readonly numbered = signal(false);
  private readonly drawnId = signal("");

  readonly index = computed(() => {
    const index = this.notebook.indexOf(this.range.value.head);
    return index >= 0 ? index : Math.max(Math.min(this.range.value.index, this.cells.length - 1), 0);
  });

  readonly selection = computed(() => {
    const anchor = this.notebook.indexOf(this.range.value.anchor);
    const ends = [anchor < 0 ? this.index.value : anchor, this.index.value];
    return this.cells.slice(Math.min(...ends), Math.max(...ends) + 1);
  });

  constructor(readonly notebook: LiveNotebook) {
    this.history = new EditHistory(notebook);
  }

  get cells() {
    return this.notebook.cells.value;
  }

  get current() {
    return this.cells[this.index.value];
  }

  /** The cell that is open in the topology editor. */
  get drawn() {
    return this.notebook.find(this.drawnId.value);
  }

  /** The index of the first selected cell, and of the one after the last. */
  private get span() {
    const start = Math.max(this.notebook.indexOf(this.selection.value[0]?.id ?? ""), 0);
    return { start, end: start + this.selection.value.length };
  }

  select(cellId: string, extend = false) {
    const anchor = extend ? this.range.value.anchor || (this.current?.id ?? cellId) : cellId;
    this.range.value = { anchor, head: cellId, index: this.notebook.indexOf(cellId) };
  }

  focus(cell: Pick<Cell, "id"> | undefined, mode: Mode = "command", extend = false) {
    if (!cell) return;
    batch(() => {
      this.select(cell.id, extend);
      if (mode === "edit") this.opened.value = new Set([...this.opened.value, cell.id]);
      this.wanted.value = { cellId: cell.id, mode };
    });
  }

  step = (by: 1 | -1, extend = false) => this.focus(this.cells[this.index.value + by], "command", extend);

  insertAt(index: number, type: CellType, mode: Mode) {
    const cell = newCell(type);
    this.perform([{ do: "insert", cell, index }]);
    this.focus(cell, mode);
  }

  insert = (where: "above" | "below", mode: Mode = "command") =>
    this.insertAt(where === "above" ? this.span.start : this.span.end, "code", mode);

  /** Adds a scenario cell under a free name, and opens it in the topology editor. */
  insertNetwork(index: number) {
    const taken = this.cells.map(variableOf);
    let name = "net";
    for (let number = 2; taken.includes(name); number++) name = `net${number}`;
    const cell = newCell("code", `#!scenario ${name}\n`);
    this.perform([{ do: "insert", cell, index }]);
    this.draw(cell);
  }

  draw(cell: Cell) {
    this.drawnId.value = cell.id;
  }

  leaveDrawing() {
    const cell = this.drawn;
    this.drawnId.value = "";
    this.focus(cell);
  }

  /** Makes a change. With a message, it also offers to undo that very change. */
  perform(edits: Edit[], message?: string) {
    const undo = this.history.perform(edits);
    if (message) this.withdrawals.push(toast(message, "info", () => this.focus(undo() ?? this.current)));
  }

  /** Once the page has let go of the notebook, its offers to undo could do nothing. */
  leave() {
    for (const withdraw of this.withdrawals) withdraw();
  }

  remove(message?: string) {
    const { start } = this.span;
    const edits = this.selection.value.map((cell): Edit => ({ do: "delete", cell }));
    this.perform(edits, message);
    this.focus(this.cells[start] ?? this.cells.at(-1));
  }

  copy() {
    clipboard = this.selection.value;
  }

  cut() {
    this.copy();
    this.remove();
  }

  paste(where: "above" | "below") {
    const at = where === "above" ? this.span.start : this.span.end;
    const copies = clipboard.map((cell) => ({ ...cell, id: newId() }));
    this.perform(copies.map((cell, offset) => ({ do: "insert", cell, index: at + offset })));
    this.focus(copies.at(-1));
  }

  /** Moves the selection by moving its neighbour to its other side. */
  move(by: 1 | -1) {
    const { start, end } = this.span;
    const neighbour = this.cells[by < 0 ? start - 1 : end];
    if (neighbour) this.perform([{ do: "move", cell: neighbour, index: by < 0 ? end - 1 : start }]);
    this.focus(this.current, "command", true);
  }

  retype(type: CellType, alongWith: Edit[] = []) {
    this.perform([...this.selection.value.map((cell): Edit => ({ do: "retype", cell, type })), ...alongWith]);
    if (type === "markdown") this.opened.value = new Set([...this.opened.value, ...this.selectedIds]);
  }

  makeHeading(level: number) {
    const cell = this.current;
    if (!cell) return;
    this.select(cell.id);
    const heading = `${"#".repeat(level)} ${cell.source.replace(/^#+\s+/, "")}`;
    this.retype("markdown", [{ do: "write", cell, from: cell.source, to: heading }]);
  }

  /** Joins the selected cells, or one cell and the next. */
  merge() {
    const { start, end } = this.span;
    const cells = this.cells.slice(start, Math.max(end, start + 2));
    if (cells.length > 1) this.focus(this.replace(cells, [cells.map((cell) => cell.source).join("\n\n")]));
  }

  split() {
    const cell = this.current;
    const state = cell && editorIn(cellElement(cell.id))?.state;
    if (!cell || !state) return;
    const { head } = state.selection.main;
    this.focus(this.replace([cell], [state.sliceDoc(0, head).trimEnd(), state.sliceDoc(head).replace(/^\n+/, "")]), "edit");
  }

  undo = () => this.focus(this.history.undo() ?? this.current);
  redo = () => this.focus(this.history.redo() ?? this.current);

  clearOutputs = (cells: Cell[]) => this.perform([{ do: "clear", cells }], "Outputs cleared.");

  toggleOutputs() {
    const folded = new Set(this.folded.value);
    for (const id of this.selectedIds) if (!folded.delete(id)) folded.add(id);
    this.folded.value = folded;
  }

  run(cells: Cell[]) {
    this.opened.value = new Set([...this.opened.value].filter((id) => !cells.some((cell) => cell.id === id)));
    if (cells.some((cell) => cell.type === "code")) void this.notebook.run(cells);
  }

  runSelection(then: "stay" | "advance" | "insert") {
    const next = this.cells[this.span.end];
    this.run(this.selection.value);
    if (then === "stay") this.focus(this.current, "command", true);
    else if (then === "advance" && next) this.focus(next);
    else this.insert("below", "edit");
  }

  runAbove = () => this.run(this.cells.slice(0, this.span.start));
  runBelow = () => this.run(this.cells.slice(this.span.start));

  private get selectedIds() {
    return this.selection.value.map((cell) => cell.id);
  }

  /** Puts new cells with the given texts in place of old ones, and returns the last. */
  private replace(old: Cell[], sources: string[]) {
    const [first] = old;
    if (!first) return undefined;
    const at = this.notebook.indexOf(first.id);
    const attached = Object.assign({}, ...old.map((cell) => cell.attachments));
    const attachments = first.type !== "code" && Object.keys(attached).length > 0 ? attached : null;
    // The lab's own keys tell of outputs, which the new cells do not have.
    const metadata = Object.fromEntries(Object.entries(first.metadata).filter(([key]) => !key.startsWith("trainnetlab")));
    const run = { ...notRun, language: first.run.language };
    const cells = sources.map((source) => ({ ...newCell(first.type, source), attachments, metadata, run }));
    this.perform([
      ...cells.map((cell, offset): Edit => ({ do: "insert", cell, index: at + offset })),
      ...old.map((cell): Edit => ({ do: "delete", cell })),
    ]);
    return cells.at(-1);
  }
}
