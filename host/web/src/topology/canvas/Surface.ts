import cytoscape, { type Core, type ElementDefinition, type EventObject, type NodeSingular } from "cytoscape";
import type { Board } from "../Board";
import type { Place } from "../protocol";

const grid = 10;
const fitMargin = 48;
const largestFit = 1.3;

/** Above this many elements, panning and zooming move a picture of the drawing, which is drawn again when they end. */
const mostDrawnLive = 400;

const snap = (value: number) => grid * Math.round(value / grid);

/** Cytoscape, held to a board: it shows what it is given, and tells the board what the pointer does. */
export class Surface {
  private readonly cy: Core;
  /** Each element as it was last given, to tell which have changed. */
  private shown = new Map<string, string>();
  private pressed: NodeSingular | null = null;
  private isUpdating = false;

  constructor(
    container: HTMLElement,
    private readonly board: Board,
    /** Gets the line from a new cable's first end to the pointer, in the canvas's pixels. */
    private readonly stretch: (line: [Place, Place] | null) => void,
  ) {
    this.cy = cytoscape({ container, minZoom: 0.03, maxZoom: 3, layout: { name: "preset" }, style: [] });
    // Cytoscape selects what was clicked after it has told of the click, so a tool acts when that is done.
    this.cy.on("tap", (event) => queueMicrotask(() => this.tap(event)));
    this.cy.on("dbltap", "node.group", ({ target }) => board.open(this.namesIn(target)));
    this.cy.on("tapstart", "node", ({ target }) => (this.pressed = target));
    this.cy.on("tapend", (event) => queueMicrotask(() => this.release(event)));
    this.cy.on("tapdrag", (event) => this.follow(event));
    this.cy.on(
      "dragfree",
      afterAll(() => this.drop()),
    );
    const tellSelection = afterAll(() => board.point(this.cy.$(":selected").map((element) => element.data("part"))));
    this.cy.on("select unselect", () => this.isUpdating || tellSelection());
  }

  destroy = () => this.cy.destroy();

  restyle(style: cytoscape.StylesheetJson) {
    this.cy.style(style);
  }

  show(elements: ElementDefinition[]) {
    const next = new Map(elements.map((element) => [element.data.id ?? "", JSON.stringify(element)]));
    this.update(() => {
      this.cy
        .elements()
        .filter((element) => !next.has(element.id()))
        .remove();
      const changed = elements.filter(({ data: { id = "" } }) => this.shown.get(id) !== next.get(id));
      const [known, fresh] = [true, false].map((isKnown) =>
        changed.filter(({ data: { id = "" } }) => this.shown.has(id) === isKnown),
      );
      for (const { data, position, classes } of known ?? [])
        this.cy.getElementById(data.id ?? "").json({ data, position, classes });
      this.cy.add(fresh ?? []);
    });
    this.shown = next;
    // Cytoscape reads this setting at each frame, and has no call to change it.
    (this.cy as unknown as { renderer(): { textureOnViewport: boolean } }).renderer().textureOnViewport =
      elements.length > mostDrawnLive;
  }

  mark(selection: ReadonlySet<string>, isSelecting: boolean) {
    this.update(() => {
      this.cy.autounselectify(false);
      for (const element of this.cy.elements())
        if (selection.has(element.data("part")) !== element.selected()) element[element.selected() ? "unselect" : "select"]();
      this.cy.autounselectify(!isSelecting).autoungrabify(!isSelecting).boxSelectionEnabled(isSelecting);
    });
    if (this.board.firstEnd.peek() === null) this.stretch(null);
  }

  fit() {
    this.cy.resize().fit(undefined, fitMargin);
    if (this.cy.zoom() > largestFit) this.cy.zoom(largestFit);
    this.cy.center();
  }

  zoom(by: number) {
    this.cy.zoom({ level: this.cy.zoom() * by, renderedPosition: { x: this.cy.width() / 2, y: this.cy.height() / 2 } });
  }

  /** Brings the selection into view, unless some of it is. */
  reveal() {
    const [chosen, view] = [this.cy.$(":selected"), this.cy.extent()];
    const { x1, x2, y1, y2 } = chosen.boundingBox();
    if (chosen.nonempty() && (x2 < view.x1 || x1 > view.x2 || y2 < view.y1 || y1 > view.y2)) this.cy.center(chosen);
  }

  private get isJoining() {
    return ["cable", "flow"].includes(this.board.tool.value);
  }

  private tap({ target, position }: EventObject) {
    const tool = this.board.tool.value;
    if (tool === "select") return;
    if (tool !== "cable" && tool !== "flow")
      return target === this.cy || target.isEdge() ? this.board.add(tool, [snap(position.x), snap(position.y)]) : undefined;
    const names = this.namesIn(target);
    if (names.length > 1) this.board.open(names);
    else if (names[0]) this.board.touch(names[0]);
    else this.board.pick(tool);
  }

  /** A drag from one node to another does what a click on each does. */
  private release({ target }: EventObject) {
    const [from, to] = [this.namesIn(this.pressed), this.namesIn(target)];
    this.pressed = null;
    this.cy.userPanningEnabled(true);
    if (this.board.firstEnd.value === null) this.stretch(null);
    if (!this.isJoining || from.length !== 1 || to.length !== 1 || from[0] === to[0]) return;
    this.board.firstEnd.value = from[0] ?? null;
    this.board.touch(to[0] ?? "");
  }

  private follow({ renderedPosition: { x, y } }: EventObject) {
    if (!this.isJoining) return;
    const start = (this.pressed ?? this.cy.nodes(".end")[0])?.renderedPosition();
    this.cy.userPanningEnabled(!this.pressed);
    this.stretch(
      start
        ? [
            [start.x, start.y],
            [x, y],
          ]
        : null,
    );
  }

  /** The nodes go back to where the text has them, and follow it if it takes the move. */
  private drop() {
    const shifts = new Map<string, Place>();
    for (const [{ id }, [x, y]] of this.board.layout.places.value) {
      const node = this.cy.getElementById(id);
      const now = node.position();
      if (!now || (now.x === x && now.y === y)) continue;
      shifts.set(id, [snap(now.x) - x, snap(now.y) - y]);
      node.position({ x, y });
    }
    // Boxes that move together keep their distances.
    const [shift] = shifts.values();
    return this.board.move(({ id }) => (shifts.has(id) ? shift : undefined));
  }

  private namesIn(element: NodeSingular | Core | null) {
    const id = element && element !== this.cy && "id" in element ? element.id() : "";
    return this.board.diagram.value.boxes.find((box) => box.id === id)?.members.map(({ name }) => name) ?? [];
  }

  private update(change: () => void) {
    this.isUpdating = true;
    this.cy.batch(change);
    this.isUpdating = false;
  }
}

/** Cytoscape tells of each element in turn. This acts once, after the last. */
function afterAll(action: () => unknown) {
  let isDue = false;
  return () => {
    if (!isDue)
      queueMicrotask(() => {
        isDue = false;
        action();
      });
    isDue = true;
  };
}
