import { isCollection, isNode, isPair, isSeq, type YAMLMap, type YAMLSeq } from "yaml";

export type Collection = YAMLMap | YAMLSeq;

/** Collects changes to a YAML text, each of which touches no more than the characters that it is about. */
export class Splicer {
  private readonly splices: { from: number; to: number; insert: string }[] = [];

  constructor(private readonly text: string) {}

  replace(from: number, to: number, insert = "") {
    this.splices.push({ from, to, insert });
  }

  /** Adds lines under the one in which an offset lies, and so after its comment. */
  addLines(offset: number, indent: number, lines: string[]) {
    const end = this.lineEnd(offset);
    this.replace(end, end, lines.map((line) => `\n${" ".repeat(indent)}${line}`).join(""));
  }

  /** Adds items, each given as its lines, in the collection's own style. */
  addItems(collection: Collection, after: unknown, items: string[][]) {
    const end = this.end(after);
    const indent = this.column(this.itemStart(collection, collection.flow ? after : collection.items[0]));
    if (!collection.flow) return this.addLines(end, indent, items.flat());
    // In brackets too, an item that ends its line with a comma is followed by a line like it.
    if (/^,\s*(#.*)?$/.test(this.text.slice(end, this.lineEnd(end))))
      this.addLines(
        end,
        indent,
        items.map((item) => `${item.join(" ")},`),
      );
    else this.replace(end, end, items.map((item) => `, ${item.join(" ")}`).join(""));
  }

  /** Removes items with their commas, or with their lines. A comment on a line of its own stays. */
  removeItems(collection: Collection, gone: ReadonlySet<unknown>) {
    const items: unknown[] = collection.items;
    const kept = items.filter((item) => !gone.has(item));
    for (const item of gone) {
      const [start, end] = [this.itemStart(collection, item), this.end(item)];
      const lineStart = start - this.column(start);
      if (collection.flow) this.replace(start, this.pastComma(end));
      else if (this.text.slice(lineStart, start).trim()) this.replace(start, kept[0] ? this.start(kept[0]) : end);
      else this.replace(Math.max(lineStart - 1, 0), this.lineEnd(end) + (lineStart === 0 ? 1 : 0));
    }
    const [last, lastKept] = [this.end(items.at(-1)), this.end(kept.at(-1))];
    if (collection.flow && gone.has(items.at(-1)) && this.pastComma(last) === last)
      this.replace(lastKept, this.pastComma(lastKept));
  }

  start(node: unknown): number {
    return isPair(node) ? this.start(node.key) : isNode(node) ? (node.range?.[0] ?? 0) : 0;
  }

  /** Where a value's own characters end, before any comment. */
  end(node: unknown): number {
    if (isPair(node)) return this.end(node.value ?? node.key);
    if (isCollection(node) && !node.flow) return this.end(node.items.at(-1));
    let end = isNode(node) ? (node.range?.[1] ?? 0) : 0;
    while (/\s/.test(this.text[end - 1] ?? "")) end--;
    return end;
  }

  column = (offset: number) => (offset === 0 ? 0 : offset - this.text.lastIndexOf("\n", offset - 1) - 1);

  toString() {
    let [result, cursor] = ["", 0];
    for (const { from, to, insert } of this.splices.toSorted((one, other) => one.from - other.from || one.to - other.to)) {
      result += this.text.slice(cursor, Math.max(cursor, from)) + insert;
      cursor = Math.max(cursor, to);
    }
    return result + this.text.slice(cursor);
  }

  /** An item of a list starts at its dash, or at its anchor. */
  private itemStart(collection: Collection, item: unknown) {
    const start = this.start(item);
    const before = this.text.slice(Math.max(0, start - 400), start);
    const lead = collection.flow ? /&\S+\s+$/ : /-(\s+&\S+)?(\s+#.*)?\s*$/;
    return start - ((isSeq(collection) && lead.exec(before)?.[0].length) || 0);
  }

  private lineEnd(offset: number) {
    const end = this.text.indexOf("\n", offset);
    return end < 0 ? this.text.length : end;
  }

  private pastComma = (offset: number) => offset + (/^\s*,[ \t]*/.exec(this.text.slice(offset, offset + 400))?.[0].length ?? 0);
}
