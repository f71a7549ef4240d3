import { batch, computed, signal } from "@preact/signals";
import { call } from "../shell/api";
import { messageOf } from "../shell/toasts";
import { addedTo, tableOf } from "./network";
import type { Outline, Parts, Source } from "./protocol";
import type { Script } from "./Script";
import { type Entry, isEntry, type Path, pairsOf } from "./yaml/values";

export interface Problem {
  message: string;
  path: Path;
  /** Null for a problem of the whole scenario, or of a table. */
  offset: number | null;
}

const pauseMilliseconds = 250;
const nothing: Parts = { nodes: [], links: [] };
const bringsNothing = /^(positions|failures|flows|x-.*)$/;

/** The keys that may bring parts of their own: a train, or a table in place of a list. */
const makersIn = (scenario: Entry) =>
  pairsOf(scenario)
    .flatMap(([key, value]) =>
      (/^(nodes|links)$/.test(key) ? tableOf(scenario, key) : isEntry(value) && !bringsNothing.test(key)) ? key : [],
    )
    .join();

/** What the lab makes of the text: its problems, and the parts that it adds. */
export class Checker {
  readonly problems = signal<Problem[]>([]);
  readonly warnings = signal<string[]>([]);
  /** The text that was last checked, and its key if it can run. */
  readonly checked = signal<{ text: string; key?: string } | null>(null);
  /** Why the lab could not check it. */
  readonly failure = signal("");
  private readonly last = signal({ makers: "", added: nothing });
  private readonly makers = computed(() => makersIn(this.script.scenario.value));

  /** A mistake in the train's settings does not take it off the drawing. */
  readonly added = computed(() => (this.last.value.makers === this.makers.value ? this.last.value.added : nothing));
  readonly hasMakers = computed(() => this.makers.value !== "");
  /** Whether parts may still be on their way. */
  readonly isExpanding = computed(
    () => this.hasMakers.value && this.added.value === nothing && this.checked.value?.text !== this.script.text,
  );

  constructor(
    private readonly script: Script,
    private readonly source: () => Source,
  ) {}

  /** Checks the text after a pause. Returns what calls that off. */
  check() {
    const parsed = this.script.parsed.value;
    const stop = new AbortController();
    const timer = setTimeout(async () => {
      try {
        const outline = await call<Outline>("POST", "topology/outline", { ...this.source(), code: parsed.text }, stop.signal);
        batch(() => {
          this.problems.value = outline.problems.map(({ message, line, column }) => ({
            message,
            ...(line ? parsed.pathAt(line, column ?? 1) : { path: [], offset: null }),
          }));
          this.warnings.value = outline.warnings ?? [];
          this.checked.value = { text: parsed.text, key: outline.key };
          this.failure.value = "";
          if (outline.network && parsed.value)
            this.last.value = { makers: makersIn(parsed.value), added: addedTo(parsed.value, outline.network) };
        });
      } catch (error) {
        if (stop.signal.aborted) return;
        this.failure.value = messageOf(error);
        this.checked.value = { text: parsed.text };
      }
    }, pauseMilliseconds);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }
}
