import { computed, signal } from "@preact/signals";
import { Parsed } from "./yaml/Parsed";
import { rewrite } from "./yaml/rewrite";
import type { Entry } from "./yaml/values";

const mostUndos = 200;

/** A scenario's text and its earlier versions. The drawing has no state of its own: it changes the text, and follows it. */
export class Script {
  readonly parsed;
  /** While the text is being typed and cannot be read, this is what it last said. */
  readonly scenario;
  private readonly history = signal<{ past: string[]; future: string[] }>({ past: [], future: [] });
  readonly canUndo = computed(() => this.history.value.past.length > 0);
  readonly canRedo = computed(() => this.history.value.future.length > 0);
  private isTyping = false;

  constructor(
    text: string,
    private readonly save: (text: string) => void,
  ) {
    this.parsed = signal(new Parsed(text));
    this.scenario = signal<Entry>(this.parsed.value.value ?? {});
  }

  get text() {
    return this.parsed.value.text;
  }

  /** Takes text that was typed, here or elsewhere. All that is typed between two edits is undone together. */
  adopt(text: string) {
    if (text === this.text) return;
    if (!this.isTyping) this.remember();
    this.isTyping = true;
    this.show(new Parsed(text));
  }

  type(text: string) {
    this.adopt(text);
    this.save(text);
  }

  edit(change: (draft: Entry) => void) {
    const next = rewrite(this.parsed.value, change);
    if (next.text === this.text) return;
    this.remember();
    this.commit(next);
  }

  undo = () => this.travel("past", "future");
  redo = () => this.travel("future", "past");

  private travel(from: "past" | "future", to: "past" | "future") {
    const history = { ...this.history.value };
    const text = history[from].at(-1);
    if (text === undefined) return;
    history[from] = history[from].slice(0, -1);
    history[to] = [...history[to], this.text];
    this.history.value = history;
    this.commit(new Parsed(text));
  }

  private remember() {
    this.history.value = { past: [...this.history.value.past.slice(1 - mostUndos), this.text], future: [] };
  }

  private commit(parsed: Parsed) {
    this.isTyping = false;
    this.show(parsed);
    this.save(parsed.text);
  }

  private show(parsed: Parsed) {
    this.parsed.value = parsed;
    if (parsed.value) this.scenario.value = parsed.value;
  }
}
