import { type Alias, isAlias, isMap, isNode, isScalar, isSeq, type Pair, parseDocument, type Node as Syntax } from "yaml";
import { spellKey } from "../forms/fields";
import { type Entry, isEntry, listOf, newEntry, type Path, type Value } from "./values";

/** Aliases can make a short text stand for a very large one. */
const mostValues = 1_000_000;

export const mergeKey = "<<";
export const positionsKey = "positions";

/** A scenario's text, with its syntax tree and what it says. */
export class Parsed {
  readonly root: Syntax | null;
  /** Null if the text is not YAML of keys and values. */
  readonly value: Entry | null = null;
  /** Each pair's key, as the schema spells it. */
  readonly keys = new Map<Pair, string>();
  private readonly anchors = new Map<string, Syntax>();
  private readonly targets = new Map<Alias, Syntax | undefined>();
  private count = 0;

  constructor(readonly text: string) {
    const document = parseDocument(text, { schema: "failsafe", uniqueKeys: false, prettyErrors: false });
    this.root = document.contents;
    try {
      const value = document.errors.length > 0 ? "" : this.copy();
      if (isEntry(value)) this.value = value;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }

  /** The value afresh. `origins` learns where each of its lists and entries was written. */
  copy(origins?: Map<Value, unknown>) {
    this.count = 0;
    return this.read(this.root, true, origins) ?? newEntry();
  }

  /** The innermost value at a place that the lab has named. */
  pathAt(line: number, column: number) {
    const offset = this.text.split("\n", line - 1).reduce((sum, above) => sum + above.length + 1, column - 1);
    const startsBy = (node: unknown) => isNode(node) && (node.range?.[0] ?? 0) <= offset;
    const path: Path = [];
    // A problem of a whole entry stands at its start, which in block style is also that of its first key.
    for (let node: unknown = this.root; (isMap(node) && node.range?.[0] !== offset) || isSeq(node); ) {
      const pair: Pair | undefined = isMap(node) ? node.items.findLast(({ key }) => startsBy(key)) : undefined;
      const index: number = isSeq(node) ? node.items.findLastIndex(startsBy) : -1;
      if (!pair && index < 0) break;
      path.push(pair ? (this.keys.get(pair) ?? "") : index);
      node = pair ? pair.value : node.items[index];
    }
    return { path, offset };
  }

  private read(node: unknown, spell: boolean, origins?: Map<Value, unknown>): Value {
    if (++this.count > mostValues) throw new RangeError("The text stands for too many values.");
    if (isAlias(node) && !this.targets.has(node)) this.targets.set(node, this.anchors.get(node.source));
    const meant = isAlias(node) ? this.targets.get(node) : node;
    if (meant === undefined) throw new RangeError("An alias refers to nothing.");
    const value = isMap(meant)
      ? this.entry(meant.items, spell, origins)
      : isSeq(meant)
        ? meant.items.map((item) => this.read(item, spell, origins))
        : scalar(meant);
    if (isNode(node) && !isAlias(node) && node.anchor) this.anchors.set(node.anchor, node);
    if (typeof value === "object" && value) origins?.set(value, node);
    return value;
  }

  private entry(pairs: Pair[], spell: boolean, origins?: Map<Value, unknown>) {
    const entry = newEntry();
    const merged: Value[] = [];
    joinDecimalCommas(pairs);
    for (const pair of pairs) {
      const written = scalar(pair.key) ?? "";
      const key = spell ? spellKey(written) : written;
      const value = this.read(pair.value, spell && key !== positionsKey, origins);
      this.keys.set(pair, key);
      if (key === mergeKey) merged.push(...listOf(value));
      else if (!(key in entry)) entry[key] = value;
    }
    for (const source of merged.filter(isEntry)) for (const key in source) if (!(key in entry)) entry[key] = source[key];
    return entry;
  }
}

function scalar(node: unknown) {
  const text = isScalar(node) ? String(node.value ?? "") : "";
  return !isScalar(node) || (node.type === "PLAIN" && /^(|~|null)$/.test(text)) ? null : text;
}

/** To YAML, `{ period: 1,5 ms }` is a period of 1 and a key "5 ms". The lab reads it as it was meant. */
function joinDecimalCommas(pairs: Pair[]) {
  for (let index = pairs.length - 1; index > 0; index--) {
    const [whole, fraction] = [pairs[index - 1]?.value, pairs[index]?.key];
    if (pairs[index]?.value || !isScalar(whole) || !isScalar(fraction) || !whole.range || !fraction.range) continue;
    if (whole.range[1] + 1 !== fraction.range[0] || !/\d$/.test(String(whole.value)) || !/^\d/.test(String(fraction.value)))
      continue;
    whole.value = `${whole.value},${fraction.value}`;
    whole.range[1] = fraction.range[1];
    pairs.splice(index, 1);
  }
}
