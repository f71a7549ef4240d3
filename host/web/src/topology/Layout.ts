import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import { call } from "../shell/api";
import { messageOf } from "../shell/toasts";
import type { Box, Diagram } from "./folding";
import type { Graph, Place } from "./protocol";

/** Where each box stands: at its saved position, or else where the lab's layout puts it, as in the notebook's pictures. */
export class Layout {
  readonly failure = signal("");
  /** By the name of a box's first member. */
  private readonly found = signal(new Map<string, Place>());
  private readonly answered = signal("");
  /** Places that are not saved, and are kept so that the drawing stays still as a group opens. */
  private readonly held = signal(new Map<string, Place>());

  readonly places = computed(() => {
    const places = this.diagram.value.boxes.map((box) => [box, this.fixed(box) ?? this.found.value.get(box.members[0].name)]);
    return new Map(places.filter((pair): pair is [Box, Place] => pair[1] !== undefined));
  });

  /** Whether every box is where it will stay. */
  readonly isComplete = computed(() => this.question.value === "" || this.question.value === this.answered.value);

  /** As text, so that an edit which changes no box asks nothing. Empty if every box has a place. */
  private readonly question = computed(() => {
    const { boxes } = this.diagram.value;
    if (boxes.every((box) => this.fixed(box))) return "";
    return JSON.stringify({ names: boxes.map((box) => box.members[0].name), graph: this.graph((box) => this.fixed(box)) });
  });

  constructor(
    private readonly diagram: ReadonlySignal<Diagram>,
    private readonly saved: ReadonlySignal<Map<string, Place>>,
  ) {}

  /** Asks for the places that are missing. Returns what calls that off. */
  complete() {
    const stop = new AbortController();
    this.failure.value = "";
    const question = this.question.value;
    if (question) {
      const { names, graph } = JSON.parse(question);
      ask(names, graph, stop.signal).then(
        (places) =>
          batch(() => {
            this.found.value = places;
            this.answered.value = question;
          }),
        (error) => (this.failure.value = stop.signal.aborted ? "" : messageOf(error)),
      );
    }
    return () => stop.abort();
  }

  /** New places for all boxes. */
  arrange() {
    const names = this.diagram.value.boxes.map((box) => box.members[0].name);
    return ask(
      names,
      this.graph(() => undefined),
    );
  }

  hold() {
    this.held.value = new Map([...this.places.value].map(([box, place]) => [box.members[0].name, place]));
  }

  release() {
    this.held.value = new Map();
  }

  private fixed({ members }: Box) {
    return members.map(({ name }) => this.saved.value.get(name)).find(Boolean) ?? this.held.value.get(members[0].name);
  }

  private graph(placeOf: (box: Box) => Place | undefined): Graph {
    const { boxes, lines } = this.diagram.value;
    const indices = new Map(boxes.map((box, index) => [box, index]));
    return {
      boxes: boxes.map((box) => ({ width: box.width, place: placeOf(box) })),
      links: lines.map(({ from, to }) => [indices.get(from) ?? 0, indices.get(to) ?? 0]),
    };
  }
}

async function ask(names: string[], graph: Graph, stop?: AbortSignal) {
  const places = await call<Place[]>("POST", "topology/layout", graph, stop);
  return new Map(places.map((place, index) => [names[index] ?? "", place]));
}
