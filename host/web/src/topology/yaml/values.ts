/** YAML as the lab reads it: every scalar is text, until the schema says what it is. */
export type Value = string | null | Value[] | Entry;

export interface Entry {
  [key: string]: Value | undefined;
}

/** The keys and indices that lead from the root to a value. */
export type Path = (string | number)[];

export const isEntry = (value: unknown): value is Entry => typeof value === "object" && value !== null && !Array.isArray(value);

/** One item may stand for a list of one. */
export const listOf = (value: Value | undefined) => (Array.isArray(value) ? value : value == null ? [] : [value]);

export const textOf = (value: Value | undefined) => (typeof value === "string" ? value.trim() : "");

export const pairsOf = (entry: Entry) => Object.entries(entry).filter((pair): pair is [string, Value] => pair[1] !== undefined);

/** Nodes' names are keys too, and one may be "constructor". */
export const newEntry = (): Entry => Object.create(null);

export function same(one: Value | undefined, other: Value | undefined): boolean {
  if (Array.isArray(one) && Array.isArray(other))
    return one.length === other.length && one.every((item, index) => same(item, other[index]));
  if (!isEntry(one) || !isEntry(other)) return one === other;
  const pairs = pairsOf(one);
  return pairs.length === pairsOf(other).length && pairs.every(([key, value]) => same(value, other[key]));
}

export function valueAt(root: Value | undefined, path: Path) {
  return path.reduce<Value | undefined>(
    (value, step) => (typeof step === "number" ? listOf(value)[step] : isEntry(value) ? value[step] : undefined),
    root,
  );
}

/** Sets a value in an entry or a list, which it makes if need be. Undefined removes it. */
export function setAt(root: Entry, path: Path, value: Value | undefined) {
  const [step, above] = [path.at(-1) ?? "", path.slice(0, -1)];
  const written = valueAt(root, above);
  const holder = typeof step === "number" ? listOf(written) : isEntry(written) ? written : newEntry();
  if (!Array.isArray(holder)) holder[step] = value;
  else if (value === undefined) holder.splice(Number(step), 1);
  else holder[Number(step)] = value;
  if (holder !== written) setAt(root, above, holder);
}

/** A value on one line, as people write the parts of a scenario. */
export function inline(value: Value): string {
  if (value === null) return "null";
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (typeof value === "string")
    return /^-?[\p{L}\d_]([\p{L}\d_./+ -]*[\p{L}\d_.])?$/u.test(value) && value !== "null" ? value : JSON.stringify(value);
  const pairs = pairsOf(value).map(([key, item]) => `${inline(key)}: ${inline(item)}`);
  return pairs.length === 0 ? "{}" : `{ ${pairs.join(", ")} }`;
}
