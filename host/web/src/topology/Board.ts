import { batch, computed, effect, signal } from "@preact/signals";
import { attempt, toast } from "../shell/toasts";
import { Checker } from "./Checker";
import * as edits from "./edits";
import { type Box, diagramOf, mostUnfolded } from "./folding";
import { Layout } from "./Layout";
import { type Kind, networkOf, nodeId, positionsOf } from "./network";
import type { Place, Source } from "./protocol";
import { Runs } from "./Runs";
import type { Script } from "./Script";
import { positionsKey } from "./yaml/Parsed";
import { type Entry, listOf, type Path, pairsOf } from "./yaml/values";

export type Tool = "select" | Kind | "cable" | "flow";

/** Copied parts can be pasted into any scenario that this tab opens later. */
let clipboard: { parts: Entry; pastes: number } | null = null;

/** What the editor shows of a scenario, what is selected, and all that can be done to it. */
export class Board {
  readonly checker;
  readonly runs;
  readonly tool = signal<Tool>("select");
  /** The first end of the cable or flow that is being drawn. */
  readonly firstEnd = signal<string | null>(null);
  readonly selection = signal<ReadonlySet<string>>(new Set());
  readonly tab = signal<"settings" | "results">("settings");
  readonly showsText = signal(false);
  /** A request to show a place of the text. */
  readonly caret = signal<{ offset: number } | null>(null);
  /** Counts the requests to bring everything into view. */
  readonly fits = signal(0);
  private readonly wantsFolding = signal<boolean | null>(null);
  private readonly opened = signal<ReadonlySet<string>>(new Set());

  readonly network = computed(() => networkOf(this.script.scenario.value, this.checker.added.value));
  readonly saved = computed(() => positionsOf(this.script.scenario.value));
  private readonly isFolding = computed(() => this.wantsFolding.value ?? this.network.value.devices.size > mostUnfolded);
  readonly diagram = computed(() => {
    const [folds, opened] = [this.isFolding.value, this.opened.value];
    return diagramOf(this.network.value, ({ name }) => folds && !opened.has(name));
  });
  readonly isFolded = computed(() => this.isFolding.value && this.opened.value.size === 0);
  readonly layout = new Layout(this.diagram, this.saved);

  readonly parts = computed(() => {
    const { devices, cables, streams } = this.network.value;
    return [...devices.values(), ...cables, ...streams];
  });

  /** The selected parts. A group stands for its members. */
  readonly chosen = computed(() => {
    const { boxes, lines } = this.diagram.value;
    const folded = [
      ...boxes.map(({ id, members }) => ({ id, members })),
      ...lines.map(({ id, cables }) => ({ id, members: cables })),
    ];
    const inner = folded.filter(({ id }) => this.selection.value.has(id)).flatMap(({ members }) => members.map(({ id }) => id));
    const ids = new Set([...this.selection.value, ...inner]);
    return this.parts.value.filter(({ id }) => ids.has(id));
  });

  constructor(
    readonly script: Script,
    readonly source: () => Source,
  ) {
    this.checker = new Checker(script, source);
    this.runs = new Runs(script, this.checker, source);
  }

  /** Keeps the checks and the layout up to date. Returns what ends that. */
  follow() {
    const stops = [effect(() => this.checker.check()), effect(() => this.layout.complete()), this.runs.stop];
    return () => stops.forEach((stop) => void stop());
  }

  select(ids: Iterable<string>) {
    this.selection.value = new Set(ids);
  }

  /** Takes what the pointer has selected. */
  point(ids: string[]) {
    this.select(ids);
    if (ids.length > 0) this.tab.value = "settings";
  }

  /** Selects a part and shows its settings. A folded device leaves its group. */
  reveal(id: string) {
    const device = [...this.network.value.devices.values()].find((each) => each.id === id);
    batch(() => {
      if (device && this.diagram.value.boxOf.get(device.name)?.id !== id) this.open([device.name]);
      this.point([id]);
    });
  }

  selectAll = () => this.select(this.diagram.value.boxes.map(({ id }) => id));

  partAt = ([list, index]: Path) => this.parts.value.find(({ path }) => path && path[0] === list && path[1] === index);

  pick(tool: Tool) {
    this.tool.value = tool;
    this.firstEnd.value = null;
  }

  fit = () => this.fits.value++;

  /** Changes the text, or says why it cannot be. What the change returns is selected. */
  edit(change: (draft: Entry) => unknown) {
    let made: unknown;
    return attempt(() =>
      batch(() => {
        this.script.edit((draft) => (made = change(draft)));
        if (Array.isArray(made)) this.select(made);
      }),
    );
  }

  /** Fills an empty scenario, and keeps the settings that it has. */
  start(scenario: Entry) {
    return this.edit((draft) => {
      for (const [key, value] of pairsOf(scenario)) if (listOf(draft[key]).length === 0) draft[key] = value;
    });
  }

  add(kind: Kind, at: Place) {
    this.tab.value = "settings";
    return this.draw((draft) => [nodeId(edits.addNode(draft, this.network.value, kind, at))]);
  }

  /** Takes a node as an end of a new cable or flow. */
  touch(name: string) {
    const [from, tool] = [this.firstEnd.value, this.tool.value];
    this.firstEnd.value = from === null ? name : null;
    if (from !== null && from !== name) this.connect(tool === "flow" ? tool : "cable", from, name);
  }

  connect(what: "cable" | "flow", from: string, to: string) {
    this.tab.value = "settings";
    if (what === "cable") return this.draw((draft) => [edits.join(draft, this.network.value, from, to)]);
    this.pick("select");
    return this.edit((draft) => [edits.addFlow(draft, from, to)]);
  }

  /** Moves boxes, each by its own amount. */
  move(shiftOf: (box: Box) => Place | undefined) {
    return this.draw((draft) => {
      const positions = positionsOf(draft);
      for (const box of this.diagram.value.boxes) {
        const shift = shiftOf(box);
        for (const { name } of box.members) {
          const at = positions.get(name);
          if (shift && at) edits.place(draft, name, [at[0] + shift[0], at[1] + shift[1]]);
        }
      }
    });
  }

  nudge = (shift: Place) =>
    this.selection.value.size > 0 && this.move(({ id }) => (this.selection.value.has(id) ? shift : undefined));

  /** Lays the whole network out afresh. */
  arrange = () =>
    attempt(async () => {
      const places = await this.layout.arrange();
      await this.edit((draft) => {
        draft[positionsKey] = undefined;
        for (const [name, at] of places) edits.place(draft, name, at);
      });
      this.layout.release();
      this.fit();
    });

  remove() {
    const chosen = this.chosen.value;
    if (chosen.some((part) => !part.path && !part.id.startsWith("air:") && !("kind" in part && part.kind === "missing")))
      toast("Parts of a train or of a table stay. Change the train's settings, or the table.");
    if (chosen.length === 0) return;
    return this.draw((draft) => {
      edits.remove(draft, this.network.value, new Set(chosen.map(({ id }) => id)));
      return [];
    });
  }

  copy() {
    const [{ boxOf }, places] = [this.diagram.value, this.layout.places.value];
    const placeOf = (name: string): Place => {
      const box = boxOf.get(name);
      return this.saved.value.get(name) ?? (box && places.get(box)) ?? [0, 0];
    };
    const ids = new Set(this.chosen.value.map(({ id }) => id));
    const parts = edits.excerpt(this.script.scenario.value, this.network.value, ids, placeOf);
    const hasParts = [parts.nodes, parts.links, parts.flows].some((list) => listOf(list).length > 0);
    if (hasParts) clipboard = { parts, pastes: 0 };
    return hasParts;
  }

  paste() {
    const copied = clipboard;
    return copied && this.draw((draft) => edits.paste(draft, this.network.value, copied.parts, 40 * ++copied.pastes));
  }

  duplicate = () => this.copy() && this.paste();

  toggleFolding = () =>
    batch(() => {
      const folds = !this.isFolded.value;
      this.layout.release();
      this.wantsFolding.value = folds;
      this.opened.value = new Set();
      this.fit();
    });

  /** Takes devices out of their groups. */
  open(names: string[]) {
    batch(() => {
      this.layout.hold();
      this.opened.value = new Set([...this.opened.value, ...names]);
    });
  }

  run = (what: "scenario" | "states") => {
    this.tab.value = "results";
    this.select([]);
    this.pick("select");
    return what === "states" ? this.runs.findStates() : this.runs.show({ state: "" });
  };

  /** An edit of the network's shape. It saves where every box stands, so that nothing else moves. */
  private draw(change: (draft: Entry) => unknown) {
    return this.edit((draft) => {
      for (const [{ members }, at] of this.layout.places.value)
        if (!members.some(({ name }) => this.saved.value.has(name))) edits.place(draft, members[0].name, at);
      return change(draft);
    });
  }
}
