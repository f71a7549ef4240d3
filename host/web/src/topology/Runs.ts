import { batch, computed, signal } from "@preact/signals";
import { call } from "../shell/api";
import { messageOf } from "../shell/toasts";
import type { Checker } from "./Checker";
import { type Measure, Overlay } from "./canvas/overlay";
import type { Query, Run, Source, States } from "./protocol";
import type { Script } from "./Script";

/** A result, with the text that it came from. */
type Of<T> = T & { code: string };

/** The results on the drawing. One request is in hand at a time, and a newer one calls it off. */
export class Runs {
  readonly replications = signal(3);
  readonly measure = signal<Measure>("load");
  /** What is wanted, which a run may not show yet. Empty for no flow, and for the scenario as it is. */
  readonly flow = signal("");
  readonly state = signal("");
  readonly busy = signal("");
  readonly failure = signal("");
  private readonly lastRun = signal<Of<Run & { state: string }> | null>(null);
  private readonly lastStates = signal<Of<States> | null>(null);
  private stopper = new AbortController();

  /** Null once the scenario has changed in anything but its positions and comments. */
  readonly run = computed(() => this.current(this.lastRun.value));
  readonly states = computed(() => this.current(this.lastStates.value));
  readonly overlay = computed(() => this.run.value && new Overlay(this.run.value, this.measure.value));
  readonly isStale = computed(() => this.lastRun.value !== null && this.run.value === null);

  constructor(
    private readonly script: Script,
    private readonly checker: Checker,
    private readonly source: () => Source,
  ) {}

  show(wanted: { flow?: string; state?: string }) {
    const [flow, state] = [wanted.flow ?? this.flow.value, wanted.state ?? this.state.value];
    this.flow.value = flow;
    this.state.value = state;
    return this.ask<Run>("run", "Running…", { flow, state: state || undefined }, (run) => {
      this.lastRun.value = { ...run, state };
      this.flow.value = run.way?.flow ?? "";
    });
  }

  async findStates() {
    const found = await this.ask<States>("states", "Running the failure states…", {}, (states) => {
      this.lastStates.value = states;
    });
    if (found) await this.show({ state: "" });
  }

  /** The pickers go back to what the drawing shows. */
  stop = () => {
    this.stopper.abort();
    this.busy.value = "";
    this.flow.value = this.run.value?.way?.flow ?? "";
    this.state.value = this.run.value?.state ?? "";
  };

  private current<T extends { key: string; code: string }>(result: T | null) {
    return result && (result.code === this.script.text || result.key === this.checker.checked.value?.key) ? result : null;
  }

  private async ask<T>(route: string, doing: string, more: Partial<Query>, take: (answer: Of<T>) => void) {
    this.stopper.abort();
    this.stopper = new AbortController();
    const { signal: stopped } = this.stopper;
    const query: Query = { ...this.source(), code: this.script.text, replications: this.replications.value, ...more };
    this.busy.value = doing;
    this.failure.value = "";
    try {
      const answer = await call<T>("POST", `topology/${route}`, query, stopped);
      batch(() => {
        take({ ...answer, code: query.code });
        this.busy.value = "";
      });
      return true;
    } catch (error) {
      if (stopped.aborted) return false;
      this.failure.value = messageOf(error);
      this.stop();
      return false;
    }
  }
}
