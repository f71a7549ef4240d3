import type { Parts, Place } from "./protocol";
import { positionsKey } from "./yaml/Parsed";
import { type Entry, isEntry, listOf, type Path, pairsOf, textOf } from "./yaml/values";

export type Kind = "station" | "switch" | "access-point";

interface Part {
  /** What the selection knows it by. */
  id: string;
  /** Where the text has it. A part of a train or of a table has no place of its own there. */
  path?: Path;
}

export interface Device extends Part {
  name: string;
  /** A missing one is named by a link, and is not among the nodes. */
  kind: Kind | "missing";
  wifi: string;
  /** What like devices are called together. */
  plural?: string | null;
}

export interface Cable extends Part {
  from: string;
  to: string;
  name: string;
  /** Null for Wi-Fi. */
  rate: string | null;
  /** What results know it by. */
  key: string;
}

export interface Stream extends Part {
  name: string;
  from: string[];
  to: string[];
}

export interface Network {
  devices: Map<string, Device>;
  cables: Cable[];
  streams: Stream[];
}

export const nodeId = (name: string) => `node:${name}`;

/** The file that stands in place of one of the scenario's lists; empty if none does. */
export function tableOf(scenario: Entry, key: string) {
  const written = scenario[key];
  return textOf(isEntry(written) ? written.file : written);
}

/** The entries of one of the scenario's lists, each with its path. */
export function entriesOf(scenario: Entry, key: string) {
  return listOf(tableOf(scenario, key) ? null : scenario[key]).flatMap((entry, index) =>
    isEntry(entry) ? { entry, path: [key, index] as Path, index } : [],
  );
}

/** Gives each link between two nodes a key of its own, by counting them. */
export function keyMaker() {
  const counts = new Map<string, number>();
  return (from: string, to: string) => {
    const ends = `${from}\n${to}`;
    const number = (counts.get(ends) ?? 0) + 1;
    counts.set(ends, number);
    return { key: `${ends}\n${number}`, name: `${from}-${to}${number > 1 ? `#${number}` : ""}` };
  };
}

function kindOf(written: string): Kind {
  const word = written.replace(/[-_ ]/g, "").toLowerCase();
  return word === "switch" ? word : word === "accesspoint" ? "access-point" : "station";
}

/** What a scenario holds, right or wrong, so that a mistake can be shown on the drawing. */
export function networkOf(scenario: Entry, added: Parts): Network {
  const devices = new Map<string, Device>();
  for (const { name, kind, wifi, plural } of added.nodes)
    devices.set(name, { id: nodeId(name), name, kind: kindOf(kind), wifi: wifi ?? "", plural });
  for (const { entry, path } of entriesOf(scenario, "nodes").filter(({ entry }) => textOf(entry.name))) {
    const name = textOf(entry.name);
    devices.set(name, { id: nodeId(name), name, kind: kindOf(textOf(entry.kind)), wifi: textOf(entry.wifi), path });
  }

  const loosely = new Map([...devices.keys()].map((name) => [name.toLowerCase(), name]));
  const meant = (name: string) => (devices.has(name) ? name : (loosely.get(name.toLowerCase()) ?? name));
  const next = keyMaker();
  function cable(id: string, ends: string[], rate: string | null, name?: string | null, path?: Path): Cable {
    const [from = "", to = ""] = ends.map((end) => meant(end) || "?");
    for (const end of [from, to])
      if (!devices.has(end)) devices.set(end, { id: nodeId(end), name: end, kind: "missing", wifi: "" });
    const counted = next(from, to);
    return { id, from, to, rate, path, key: counted.key, name: name || counted.name };
  }
  const cables = [
    ...added.links.map(({ from, to, rate, name }, index) => cable(`added:${index}`, [from, to], rate, name)),
    ...entriesOf(scenario, "links").map(({ entry, path, index }) =>
      cable(`link:${index}`, [textOf(entry.from), textOf(entry.to)], textOf(entry.rate), textOf(entry.name), path),
    ),
    ...[...devices.values()].filter(({ wifi }) => wifi).map(({ name, wifi }) => cable(`air:${name}`, [name, wifi], null)),
  ];

  const servers = new Map(entriesOf(scenario, "services").map(({ entry }) => [textOf(entry.name), entry.servers]));
  const ends = (written: Entry[string]) =>
    listOf(written)
      .map(textOf)
      .flatMap((name) =>
        listOf(servers.get(name) ?? name)
          .map(textOf)
          .map(meant),
      );
  const streams = entriesOf(scenario, "flows").map(({ entry, path, index }) => ({
    id: `flow:${index}`,
    name: textOf(entry.name),
    from: ends(entry.from),
    to: ends(entry.to),
    path,
  }));
  return { devices, cables, streams };
}

/** What is left of the lab's outline of a scenario without the parts that its text lists. */
export function addedTo(scenario: Entry, { nodes, links }: Parts): Parts {
  const own = networkOf(scenario, { nodes: [], links: [] });
  const written = new Map<string, number>();
  for (const { from, to } of own.cables.filter(({ path }) => path))
    written.set(`${from}\n${to}`, (written.get(`${from}\n${to}`) ?? 0) + 1);
  const others: Parts["links"] = [];
  for (const link of links.toReversed()) {
    const left = written.get(`${link.from}\n${link.to}`) ?? 0;
    if (left === 0) others.push(link);
    else written.set(`${link.from}\n${link.to}`, left - 1);
  }
  return { nodes: nodes.filter(({ name }) => !own.devices.get(name)?.path), links: others.reverse() };
}

export function positionsOf(scenario: Entry) {
  const written = scenario[positionsKey];
  const places = pairsOf(isEntry(written) ? written : {}).map(([name, place]) => [name, listOf(place).map(Number)] as const);
  return new Map(
    places.filter((pair): pair is [string, Place] => pair[1].length === 2 && pair[1].every((value) => Math.abs(value) <= 1e6)),
  );
}
