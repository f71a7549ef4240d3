import { batch, computed, effect, signal } from "@preact/signals";
import type { Ask } from "../editor/assistance";
import type { Cell, CellType, KernelState, Notebook, NotebookEvent, SaveState } from "../protocol";
import { call } from "../shell/api";
import { attempt, messageOf, toast } from "../shell/toasts";
import { applyEvent, newCell, newId, notRun, withTags } from "./cellEvents";
import { Drafts } from "./Drafts";
import { HubLink } from "./HubLink";
import { Outbox } from "./Outbox";

const restarted = "The lab was restarted, so the kernel's variables were lost. Run the cells again to get them back.";

/** This tab's view of a notebook. The lab owns the document; edits show at once, laid over its copy until it echoes them. */
export class LiveNotebook {
  id = "";
  readonly path = signal("");
  readonly loaded = signal(false);
  readonly kernel = signal<KernelState>("none");
  readonly save = signal<SaveState>({ state: "saved", error: null });
  readonly notice = signal<string | null>(null);
  /** Why the notebook cannot be shown, or no longer can. */
  readonly closed = signal<string | null>(null);
  readonly link: HubLink;

  private readonly tab = newId();
  private readonly confirmed = signal<Cell[]>([]);
  private readonly outbox = new Outbox(() => this.link);
  private readonly sent = computed(() => this.outbox.events.value.reduce(applyEvent, this.confirmed.value));
  private readonly drafts = new Drafts({
    send: (cellId, source, baseVersion) => this.sendSource(cellId, source, baseVersion),
    rescue: (cell) => this.rescue(cell),
  });

  readonly unsent = computed(() => this.drafts.texts.value.size > 0 || this.outbox.events.value.length > 0);
  /** What was typed here and has not reached the lab. */
  readonly unsentTexts = computed(() => [...this.drafts.texts.value.values()]);
  readonly cells = computed(() =>
    this.sent.value.map((cell) => {
      const source = this.drafts.texts.value.get(cell.id);
      return source === undefined ? cell : { ...cell, source };
    }),
  );

  /** Whether there is anything to stop. A cell that is deleted while it runs goes on in the kernel. */
  readonly working = computed(
    () => ["busy", "stopping"].includes(this.kernel.value) || this.sent.value.some((cell) => cell.run.state !== "idle"),
  );

  constructor(path: string) {
    this.path.value = path;
    this.link = new HubLink(
      () => this.path.value,
      (event) => batch(() => this.receive(event)),
    );
    addEventListener("beforeunload", this.beforeUnload);
  }

  /** Lets go of the notebook, once all that was typed has reached the lab. */
  leave() {
    void this.flush();
    const stopWaiting = effect(() => {
      if (this.unsent.value && !this.closed.value) return;
      removeEventListener("beforeunload", this.beforeUnload);
      this.link.stop();
      queueMicrotask(() => stopWaiting());
    });
  }

  indexOf = (cellId: string) => this.cells.value.findIndex((cell) => cell.id === cellId);
  find = (cellId: string) => this.cells.value.find((cell) => cell.id === cellId);
  /** A cell without what is still being typed, and so with the text that its outputs are marked against. */
  asSent = (cellId: string) => this.sent.value.find((cell) => cell.id === cellId);
  flush = () => this.drafts.flush();

  setSource(cellId: string, source: string) {
    const cell = this.find(cellId);
    if (cell) this.drafts.type(cell, source);
  }

  insert(index: number, whole: Cell) {
    const cell = { ...atRest(whole), version: 0 };
    this.outbox.add([{ type: "inserted", index, cell }], () => this.link.invoke("Insert", this.id, index, cell));
  }

  delete(cellId: string) {
    this.drafts.forget(cellId);
    this.outbox.add([{ type: "deleted", cellId }], () => this.link.invoke("Delete", this.id, cellId));
  }

  move(cellId: string, index: number) {
    this.outbox.add([{ type: "moved", cellId, index }], () => this.link.invoke("Move", this.id, cellId, index));
  }

  setType(cell: Cell, type: CellType) {
    const events = replacing([{ ...cell, type, outputs: [], run: notRun }]);
    this.outbox.add(events, () => this.link.invoke("SetType", this.id, cell.id, type));
  }

  setTags(cell: Cell, tags: string[]) {
    this.outbox.add(replacing([withTags(cell, tags)]), () => this.link.invoke("SetTags", this.id, cell.id, tags));
  }

  clearOutputs(cells: Cell[]) {
    const events = idsOf(cells).map((cellId) => ({ type: "cleared", cellId }) as const);
    this.outbox.add(events, () => this.link.invoke("ClearOutputs", this.id, idsOf(cells)));
  }

  putBack(cells: Cell[]) {
    this.outbox.add(replacing(cells.map(atRest)), () => this.link.invoke("PutBack", this.id, cells));
  }

  stop = () => attempt(() => this.link.invoke("Stop", this.id));
  restart = () => attempt(() => this.link.invoke("Restart", this.id));

  run(cells: Cell[]) {
    void this.flush();
    this.notice.value = null;
    return attempt(() => this.link.invoke("Run", this.id, idsOf(cells)));
  }

  /** Resolves once the file holds what this tab shows, and fails if it cannot. */
  async saveNow() {
    void this.flush();
    const { error } = await this.link.invoke("Save", this.id);
    if (error) throw new Error(error);
  }

  askAbout(cellId: string): Ask {
    return async (topic, code, position) =>
      this.find(cellId)?.run.language
        ? null
        : call<never>("POST", `notebooks/${this.id}/${topic}`, { code, position, cellId }).catch(() => null);
  }

  private receive(event: NotebookEvent) {
    const lostVariables = event.type === "snapshot" && event.notebook.id !== this.id && this.hasVariables;
    this.confirmed.value = applyEvent(this.confirmed.value, event);
    const echoed = this.outbox.confirm(event);
    switch (event.type) {
      case "snapshot":
        this.notice.value = event.notebook.notice ?? (lostVariables ? restarted : null);
        return this.startFrom(event.notebook);
      case "deleted":
        return echoed || this.drafts.orphan(event.cellId);
      case "closed":
        this.closed.value = event.message;
        return this.link.stop();
      case "renamed":
        this.path.value = event.path;
        return;
      case "kernel":
        this.kernel.value = event.state;
        return;
      case "save":
        this.save.value = event.save;
        return;
      case "notice":
        this.notice.value = event.message;
        return;
    }
  }

  private startFrom({ id, path, kernel, save, cells }: Notebook) {
    this.id = id;
    this.path.value = path;
    this.kernel.value = kernel;
    this.save.value = save;
    this.loaded.value = true;
    this.drafts.rebase(this.outbox.rebase(cells));
  }

  private get hasVariables() {
    return this.kernel.value !== "none" && this.confirmed.value.some(({ run }) => run.seconds !== null || run.state !== "idle");
  }

  private async sendSource(cellId: string, source: string, baseVersion: number) {
    try {
      const result = await this.link.invoke("SetSource", this.id, cellId, source, baseVersion, this.tab);
      const event = { type: "source", cellId, source: result.source, version: result.version, by: this.tab } as const;
      // The answer can overtake the stream, which may not even have brought the cell yet.
      const seen = this.confirmed.value.find((cell) => cell.id === cellId)?.version ?? -1;
      if (seen < result.version) this.outbox.add([event], async () => {});
      return result;
    } catch (error) {
      if (this.link.state.value === "live" && this.find(cellId)) toast(messageOf(error), "bad");
      return null;
    }
  }

  private rescue(mine: Cell) {
    const index = this.indexOf(mine.id);
    this.insert(index < 0 ? this.cells.value.length : index + 1, newCell(mine.type, mine.source));
    this.notice.value =
      index < 0
        ? "A cell was deleted elsewhere while you were typing in it. Your text is in a new cell at the end."
        : "A cell was changed elsewhere while you were typing in it. Your text is in a new cell under it.";
  }

  private readonly beforeUnload = (event: Event) => {
    void this.flush();
    if (this.unsent.value && this.link.state.value !== "live") event.preventDefault();
  };
}

const atRest = (cell: Cell): Cell => ({ ...cell, run: { ...cell.run, state: "idle" } });

const replacing = (cells: Cell[]) => cells.map((cell) => ({ type: "replaced", cell }) as const);

const idsOf = (cells: Cell[]) => cells.filter((cell) => cell.type === "code").map((cell) => cell.id);
