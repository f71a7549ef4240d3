import { usualRate, usualTraffic } from "./edits";
import type { Entry } from "./yaml/values";

export interface Starter {
  name: string;
  /** What its size counts, and the sizes that it comes in. */
  counts: string;
  sizes: { least: number; usual: number; most: number };
  /** A small picture, as the path of an SVG of 48 by 32. */
  glyph: string;
  make: (size: number) => Entry;
}

const upTo = (count: number, stem: string) => Array.from({ length: count }, (_, index) => `${stem}${index + 1}`);
const pairs = (one: string[], other: string[]) => one.flatMap((from, index) => (other[index] ? [[from, other[index]]] : []));
const chain = (names: string[]) => pairs(names, names.slice(1));

/** A network that runs as it is: its first station sends to another, with a deadline. */
function network(switches: string[], stations: string[], cables: string[][], receiver: number, heals = false): Entry {
  return {
    format: "1",
    duration: "200 ms",
    nodes: [...switches.map((name) => ({ name, kind: "switch" })), ...stations.map((name) => ({ name }))],
    links: cables.map(([from, to]) => ({ from, to, rate: usualRate })),
    flows: [
      { name: "control", from: "n1", to: stations.at(receiver), ...usualTraffic, priority: "6" },
      { name: "video", from: "n2", to: stations.at(receiver), payload: "1400 B", period: "400 us", arrivals: "poisson" },
    ],
    recovery: heals ? [{ protocol: "rstp" }] : undefined,
  };
}

function row(size: number, closed: boolean) {
  const [switches, stations] = [upTo(size, "s"), upTo(size, "n")];
  const cables = [...chain(closed ? [...switches, "s1"] : switches), ...pairs(stations, switches)];
  return network(switches, stations, cables, closed ? Math.max(2, Math.floor((size - 1) / 2)) : -1, closed);
}

function ladder(size: number) {
  const [upper, lower, stations] = [upTo(size, "a"), upTo(size, "b"), upTo(size, "n")];
  const cables = [...chain(upper), ...chain(lower), ...pairs(upper, lower), ...pairs(stations, upper)];
  return network([...upper, ...lower], stations, cables, -1, true);
}

function star(size: number) {
  const stations = upTo(size, "n");
  return network(
    ["s1"],
    stations,
    stations.map((name) => [name, "s1"]),
    -1,
  );
}

export const starters: Starter[] = [
  {
    name: "Star",
    counts: "stations",
    sizes: { least: 3, usual: 5, most: 1000 },
    glyph: "M24 16V3M24 16L40 11M24 16L34 29M24 16L14 29M24 16L8 11",
    make: star,
  },
  {
    name: "Line",
    counts: "switches",
    sizes: { least: 3, usual: 4, most: 200 },
    glyph: "M6 11H42M6 11V23M18 11V23M30 11V23M42 11V23",
    make: (size) => row(size, false),
  },
  {
    name: "Ring",
    counts: "switches",
    sizes: { least: 3, usual: 6, most: 50 },
    glyph: "M16 4H32L40 16L32 28H16L8 16Z",
    make: (size) => row(size, true),
  },
  {
    name: "Ladder",
    counts: "rungs",
    sizes: { least: 3, usual: 4, most: 30 },
    glyph: "M6 8H42V24H6ZM18 8V24M30 8V24",
    make: ladder,
  },
  {
    name: "Train",
    counts: "wagons",
    sizes: { least: 2, usual: 2, most: 100 },
    glyph: "M3 9H22V22H3ZM26 9H45V22H26ZM22 18H26M8 26H9M16 26H17M31 26H32M39 26H40",
    make: (size) => ({ format: "1", duration: "100 ms", train: { wagons: String(size) } }),
  },
  {
    name: "Formation",
    counts: "consists",
    sizes: { least: 1, usual: 2, most: 31 },
    glyph: "M3 22L9 9H22V22ZM45 22L39 9H26V22ZM22 18H26M8 26H9M16 26H17M31 26H32M39 26H40",
    make: (size) => ({ format: "1", formation: { consists: String(size) }, failures: { "up-to": "1" } }),
  },
];
