import { signal } from "@preact/signals";
import type { Cell, NotebookEvent } from "../protocol";
import { messageOf, toast } from "../shell/toasts";
import { applyEvent, echoes } from "./cellEvents";
import type { HubLink } from "./HubLink";

interface Change {
  /** What the lab will tell of it, and has not told yet. */
  events: NotebookEvent[];
  send: () => Promise<unknown>;
  state: "unsent" | "sent" | "answered";
}

/** The echo comes on the stream, perhaps after the answer, and not at all if another tab did the same first. */
const echoMilliseconds = 5000;

/** Changes to the list of cells that the lab has not yet echoed. Those made while it is away are sent when it is back. */
export class Outbox {
  private changes: Change[] = [];
  /** To lay over the lab's copy, in order. */
  readonly events = signal<NotebookEvent[]>([]);

  constructor(private readonly link: () => HubLink) {}

  add(events: NotebookEvent[], send: Change["send"]) {
    const change: Change = { events, send, state: "unsent" };
    this.changes.push(change);
    this.publish();
    if (this.isLive()) void this.send(change);
  }

  /** Whether an event from the lab echoes a change of this tab's. */
  confirm(event: NotebookEvent) {
    for (const change of this.changes) {
      const mine = change.events.findIndex((expected) => echoes(event, expected));
      if (mine < 0) continue;
      change.events.splice(mine, 1);
      this.publish();
      return true;
    }
    return false;
  }

  /** Carries the changes over to a fresh copy of the notebook, and returns its cells as they will leave them. */
  rebase(fresh: Cell[]) {
    let cells = fresh;
    // An insertion may have arrived although its answer did not, and would be made twice.
    const isMade = (event: NotebookEvent) => event.type === "inserted" && cells.some((cell) => cell.id === event.cell.id);
    for (const change of this.changes) {
      if (change.state === "answered" || change.events.some(isMade)) change.events = [];
      cells = change.events.reduce(applyEvent, cells);
    }
    this.publish();
    for (const change of this.changes) if (change.state === "unsent") void this.send(change);
    return cells;
  }

  private async send(change: Change) {
    change.state = "sent";
    try {
      await change.send();
      change.state = "answered";
      this.awaitEcho(change);
    } catch (error) {
      change.state = "unsent";
      if (!this.isLive()) return;
      this.drop(change);
      toast(messageOf(error), "bad");
    }
  }

  /** On a slow link, the echo may be behind a long event, or be one. */
  private awaitEcho(change: Change) {
    setTimeout(() => (this.link().progress.value ? this.awaitEcho(change) : this.drop(change)), echoMilliseconds);
  }

  private isLive = () => this.link().state.value === "live";

  private drop(change: Change) {
    if (change.events.splice(0).length > 0) this.publish();
  }

  private publish() {
    this.changes = this.changes.filter((change) => change.events.length > 0);
    this.events.value = this.changes.flatMap((change) => change.events);
  }
}
