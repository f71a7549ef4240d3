import { referencesIn } from "./forms/fields";
import { entriesOf, type Kind, type Network, positionsOf, tableOf } from "./network";
import type { Place } from "./protocol";
import { positionsKey } from "./yaml/Parsed";
import { type Entry, isEntry, listOf, type Path, setAt, textOf, type Value, valueAt } from "./yaml/values";

// Each edit changes a draft of the scenario. `network` is the scenario as it was before.

export const usualRate = "100 Mbps";
export const usualTraffic = { payload: "100 B", period: "1 ms", deadline: "1 ms" };

const stems = { station: "n1", switch: "s1", "access-point": "ap1" };

/** A name like the given one, with the first number that is free. */
function freeName(like: string, taken: Set<string>) {
  let name = like;
  for (let number = 1; taken.has(name); number++) name = like.replace(/\d*$/, String(number));
  taken.add(name);
  return name;
}

const namesIn = (draft: Entry, key: string) => new Set(entriesOf(draft, key).map(({ entry }) => textOf(entry.name)));

/** Returns the entry's index. */
export function append(draft: Entry, key: string, entry: Entry) {
  const table = tableOf(draft, key);
  if (table) throw new Error(`The ${key} come from the table ${table}. Add to them there.`);
  const index = listOf(draft[key]).length;
  setAt(draft, [key, index], entry);
  return index;
}

export function place(draft: Entry, name: string, at: Place) {
  setAt(
    draft,
    [positionsKey, name],
    at.map((value) => String(Math.round(value))),
  );
}

export function addNode(draft: Entry, network: Network, kind: Kind, at: Place) {
  const name = freeName(stems[kind], new Set(network.devices.keys()));
  append(draft, "nodes", kind === "station" ? { name } : { name, kind });
  place(draft, name, at);
  return name;
}

/** A station that has no link yet joins an access point by Wi-Fi. Returns what to select. */
export function join(draft: Entry, network: Network, from: string, to: string) {
  const ends = [from, to].map((name) => network.devices.get(name));
  const [station, radio] = ["station", "access-point"].map((kind) => ends.find((end) => end?.kind === kind));
  if (station?.path && radio && !network.cables.some((cable) => [cable.from, cable.to].includes(station.name))) {
    setAt(draft, [...station.path, "wifi"], radio.name);
    return station.id;
  }
  return `link:${append(draft, "links", { from, to, rate: network.cables.findLast(({ rate }) => rate)?.rate ?? usualRate })}`;
}

export function addFlow(draft: Entry, from: string, to: string) {
  return `flow:${append(draft, "flows", { name: freeName(`${from}-to-${to}`, namesIn(draft, "flows")), from, to, ...usualTraffic })}`;
}

const renamed = (value: Value | undefined, names: Map<string, string>): Value =>
  Array.isArray(value) ? value.map((item) => renamed(item, names)) : (names.get(textOf(value)) ?? value ?? null);

/** The keys that can name a part of each list. Any but `reply-to` can name a node or a service. */
const naming: Record<string, RegExp> = { flows: /^(reply-to|babbler)$/, links: /^(link|towards|paths?|group)$/ };
const namesPartOf = (list: unknown, key: string) => naming[String(list)]?.test(key) ?? key !== "reply-to";

/** Renames a part wherever the scenario names it. */
export function rename(draft: Entry, network: Network, path: Path, name: string) {
  const [list = ""] = path;
  const old =
    network.cables.find((cable) => String(cable.path) === String(path))?.name ?? textOf(valueAt(draft, [...path, "name"]));
  if (namesIn(draft, String(list)).has(name) && list !== "links") throw new Error(`The name ${name} is taken. Choose another.`);
  setAt(draft, [...path, "name"], name);
  if (!old) return;
  const names = new Map([[old, name]]);
  if (list === "nodes") {
    const at = valueAt(draft, [positionsKey, old]);
    if (at) setAt(draft, [positionsKey, old], undefined);
    if (at) setAt(draft, [positionsKey, name], at);
    // A link with no name of its own is called after its ends.
    for (const { from, to, name: called } of network.cables.filter((cable) => cable.name === `${cable.from}-${cable.to}`))
      names.set(called, `${names.get(from) ?? from}-${names.get(to) ?? to}`);
  }
  for (const { entry, key } of referencesIn(draft)) if (namesPartOf(list, key)) entry[key] = renamed(entry[key], names);
}

/** Removes parts, and whatever makes no sense without them: a node's links, its flows, its faults. */
export function remove(draft: Entry, network: Network, ids: ReadonlySet<string>) {
  const devices = [...network.devices.values()].filter(({ id, path, kind }) => ids.has(id) && (path || kind === "missing"));
  const names = new Set(devices.map(({ name }) => name));
  const cables = network.cables.filter(({ id, from, to }) => ids.has(id) || names.has(from) || names.has(to));
  const parts = [...devices, ...cables, ...network.streams.filter(({ id }) => ids.has(id))];
  const gone = new Set<unknown>(parts.flatMap(({ path }) => (path ? [valueAt(draft, path)] : [])));
  const left = network.cables.filter((cable) => !cables.includes(cable));

  for (const name of names) if (valueAt(draft, [positionsKey, name])) setAt(draft, [positionsKey, name], undefined);
  for (const { from, name, rate } of cables) {
    const station = network.devices.get(from)?.path;
    if (rate === null && station) setAt(draft, [...station, "wifi"], undefined);
    if (!left.some((cable) => cable.name === name)) names.add(name);
  }
  const joins = (links: typeof cables, ends: string[]) =>
    links.some(({ from, to }) => ends.includes(from) && ends.includes(to));
  const lists = new Set([draft.nodes, draft.links, draft.flows].filter(Array.isArray));
  for (const { entry, key, list, isSpare } of referencesIn(draft).filter(({ key }) => namesPartOf("nodes", key))) {
    const named = [entry[key]].flat(3).map((name) => textOf(name));
    const rest = key === "link" && joins(cables, named) && !joins(left, named) ? [] : named.filter((name) => !names.has(name));
    if (rest.length === named.length) continue;
    if (key === "path" || key === "paths" || isSpare || !list) entry[key] = undefined;
    else if (rest.length > 0 && key !== "link") entry[key] = rest;
    else lists.add(list) && gone.add(entry);
  }
  for (const list of lists) list.splice(0, list.length, ...list.filter((entry) => !gone.has(entry)));
}

/** The selected nodes and flows, with the links and flows among those nodes, as a scenario of their own. */
export function excerpt(scenario: Entry, network: Network, ids: ReadonlySet<string>, placeOf: (name: string) => Place) {
  const devices = [...network.devices.values()].filter(({ id, path }) => path && ids.has(id));
  const names = new Set(devices.map(({ name }) => name));
  const copies = (parts: { path?: Path }[]) => parts.map(({ path }) => path && valueAt(scenario, path)).filter(isEntry);
  const copy: Entry = structuredClone({
    nodes: copies(devices),
    links: copies(network.cables.filter(({ id, from, to }) => ids.has(id) || (names.has(from) && names.has(to)))),
    flows: copies(network.streams.filter(({ id, from, to }) => ids.has(id) || [...from, ...to].every((end) => names.has(end)))),
  });
  for (const name of names) place(copy, name, placeOf(name));
  return copy;
}

/** Adds an excerpt under free names, a little to the side. Returns what to select. */
export function paste(draft: Entry, network: Network, original: Entry, shift: number) {
  const copy = structuredClone(original);
  const taken = { nodes: new Set(network.devices.keys()), links: namesIn(draft, "links"), flows: namesIn(draft, "flows") };
  const references = referencesIn(copy);
  const ids: string[] = [];
  for (const [list, used] of Object.entries(taken)) {
    const names = new Map([...namesIn(copy, list)].filter(Boolean).map((name) => [name, freeName(name, used)]));
    for (const { entry, key } of references) if (namesPartOf(list, key)) entry[key] = renamed(entry[key], names);
    for (const { entry } of entriesOf(copy, list)) {
      entry.name = names.get(textOf(entry.name));
      const index = append(draft, list, entry);
      ids.push(list === "nodes" ? `node:${entry.name}` : `${list.slice(0, -1)}:${index}`);
    }
    if (list === "nodes")
      for (const [name, [x, y]] of positionsOf(copy)) place(draft, names.get(name) ?? name, [x + shift, y + shift]);
  }
  return ids;
}
