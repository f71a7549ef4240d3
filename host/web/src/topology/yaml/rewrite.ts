import { isCollection, isMap, isSeq, type Pair, type YAMLMap, type YAMLSeq } from "yaml";
import { mergeKey, Parsed, positionsKey } from "./Parsed";
import { Splicer } from "./Splicer";
import { type Entry, inline, isEntry, pairsOf, same, type Value } from "./values";

/**
 * Changes what a text says, and keeps its comments, order and spacing. `change` works on a copy of the value, and only what then
 * differs is written. The new text is read back, and refused unless it says just what was meant.
 */
export function rewrite(parsed: Parsed, change: (draft: Entry) => void) {
  const origins = new Map<Value, unknown>();
  const draft = parsed.value && parsed.copy(origins);
  if (!isEntry(draft)) throw new Error("The text is not valid YAML. Mend it first.");
  change(draft);
  let result = parsed;
  // A change under an anchor also changes its aliases, which a second pass puts back.
  for (let pass = 0; pass < 2 && result.value && !same(result.value, draft); pass++)
    result = new Parsed(new Rewriter(result, origins).root(result.value, draft));
  if (!same(result.value, draft))
    throw new Error("This part shares its values through a YAML anchor or merge, so change it in the text.");
  return result;
}

class Rewriter {
  private readonly text: Splicer;

  constructor(
    private readonly parsed: Parsed,
    private readonly origins: Map<Value, unknown>,
  ) {
    this.text = new Splicer(parsed.text);
  }

  root(old: Entry, next: Entry) {
    const { root, text } = this.parsed;
    if (!isMap(root)) {
      const lines = pairsOf(next).flatMap(([key, value]) => pairLines(key, value, true));
      return `${text.trim() ? `${text.trimEnd()}\n` : ""}${lines.join("\n")}\n`;
    }
    if (!this.patch(root, old, next)) this.replace(root, next);
    return this.text.toString();
  }

  /** Changes a value in place. False if nothing of it would be left. */
  private patch(node: unknown, old: Value | undefined, next: Value) {
    if (same(old, next)) return true;
    if (isMap(node) && isEntry(old) && isEntry(next)) return this.patchEntry(node, old, next);
    return isSeq(node) && Array.isArray(old) && Array.isArray(next) && this.patchList(node, old, next);
  }

  private patchEntry(map: YAMLMap, old: Entry, next: Entry) {
    const keyOf = (pair: Pair) => this.parsed.keys.get(pair) ?? "";
    const written = new Set(map.items.map(keyOf));
    const kept = map.items.filter((pair) => keyOf(pair) === mergeKey || next[keyOf(pair)] !== undefined);
    const gone = map.items.filter((pair) => keyOf(pair) !== mergeKey && next[keyOf(pair)] === undefined);
    const added = pairsOf(next).filter(([key, value]) => !written.has(key) && !same(old[key], value));
    const [lost, found] = [gone[0], added[0]];
    if (lost && found && gone.length + added.length === 2 && same(old[keyOf(lost)], found[1])) {
      this.replace(lost.key, found[0]);
      gone.length = added.length = 0;
    } else if (kept.length === 0) return false;

    const isTop = map === this.parsed.root && !map.flow;
    for (const pair of kept) {
      const value = next[keyOf(pair)];
      if (value !== undefined && !this.patch(pair.value, old[keyOf(pair)], value)) this.refill(pair, value, isTop);
    }
    this.text.removeItems(map, new Set(gone));
    // Positions are for the machine, so they stay at the end.
    const after = kept.findLast((pair) => keyOf(pair) !== positionsKey) ?? kept.at(-1);
    const items = added.map(([key, value]) => pairLines(key, value, isTop));
    if (items.length > 0) this.text.addItems(map, after, items);
    return true;
  }

  private patchList(list: YAMLSeq, old: Value[], next: Value[]) {
    let cursor = 0;
    const sources = next.map((value, index) => {
      const isOld = (item: unknown, at: number) => at >= cursor && (this.origins.get(value) === item || old[at] === value);
      const source = old.length === next.length ? index : list.items.findIndex(isOld);
      cursor = Math.max(cursor, source + 1);
      return source;
    });
    if ((sources[0] ?? -1) < 0) return false;

    let before: unknown;
    for (const [index, value] of next.entries()) {
      const source = sources[index] ?? -1;
      before = list.items[source] ?? before;
      if (source < 0) this.text.addItems(list, before, [[list.flow ? inline(value) : `- ${inline(value)}`]]);
      else if (!this.patch(before, old[source], value)) this.replace(before, value);
    }
    const kept = new Set(sources);
    this.text.removeItems(list, new Set(list.items.filter((_, index) => !kept.has(index))));
    return true;
  }

  /** Gives a key a whole new value. */
  private refill(pair: Pair, value: Value, isTop: boolean) {
    const [head = "", ...lines] = valueLines(this.parsed.keys.get(pair) ?? "", value, isTop);
    const keyEnd = this.text.end(pair.key);
    const block = isCollection(pair.value) && !pair.value.flow ? pair.value : null;
    if (!block && lines.length === 0 && this.text.start(pair.value) < this.text.end(pair.value))
      return this.replace(pair.value, value);
    const end = block ? this.parsed.text.indexOf(":", keyEnd) + 1 : this.text.end(pair);
    this.text.replace(keyEnd, end, head);
    this.text.addLines(end, this.text.column(this.text.start(pair)), lines);
    if (block) this.text.removeItems(block, new Set<unknown>(block.items));
  }

  private replace(node: unknown, value: Value) {
    this.text.replace(this.text.start(node), this.text.end(node), inline(value));
  }
}

const pairLines = (key: string, value: Value, isTop: boolean) =>
  valueLines(key, value, isTop).map((line, index) => (index === 0 ? inline(key) + line : line));

/** From the colon on. At the top, a list has a line for each item, and the positions one for each node. */
function valueLines(key: string, value: Value, isTop: boolean) {
  const items = Array.isArray(value) ? value.map((item) => `  - ${inline(item)}`) : [];
  const places = key === positionsKey && isEntry(value) ? pairsOf(value) : [];
  const lines = [...items, ...places.map(([name, place]) => `  ${inline(name)}: ${inline(place)}`)];
  return isTop && lines.length > 0 ? [":", ...lines] : [`: ${inline(value)}`];
}
