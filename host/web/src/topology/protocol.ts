import type { Figure } from "../outputs/chartStyle";

// Each route under /api/topology is a POST. `outline`, `run` and `states` take a Query; `layout` takes a Graph.

/** Where a scenario is written: in a file, or in a cell of the notebook at that path. */
export interface Source {
  path: string;
  notebookId?: string;
}

export interface Query extends Source {
  code: string;
  replications?: number;
  state?: string;
  flow?: string;
}

export type Place = [x: number, y: number];

/** The answer is a Place for each box. */
export interface Graph {
  boxes: { width: number; place?: Place }[];
  links: [one: number, other: number][];
}

export interface Parts {
  nodes: { name: string; kind: string; wifi: string | null; plural: string | null }[];
  links: { from: string; to: string; name: string | null; rate: string }[];
}

export interface Outline {
  problems: { message: string; line: number | null; column: number | null }[];
  /** If there are problems, only what a train and tables bring; null if those are at fault. */
  network: Parts | null;
  /** For a scenario that can run. It is the same for as long as a run would give the same. */
  key?: string;
  warnings?: string[];
}

export interface PortResult {
  from: string;
  to: string;
  load: number;
  peakBytes: number | null;
}

/** A port is an index into `ports`, which has the two directions of each link side by side. */
export interface Run {
  key: string;
  fingerprint: string;
  replications: number;
  /** Null if no flow has a deadline. */
  meetsDeadlines: boolean | null;
  warnings: string[];
  flows: { name: string; sent: number; lost: number; late: number; maxUs: number | null; meetsDeadline: boolean }[];
  moreFlows: number;
  ports: PortResult[];
  downNodes: string[];
  downPorts: number[];
  blockedPorts: number[];
  chart: Figure | null;
  /** A wait with no port is one for a switch's forwarding engine. */
  way: { flow: string; ports: number[]; waits: { place: string; port: number | null; us: number; cause: string }[] } | null;
}

export interface States {
  key: string;
  extent: string;
  total: number;
  failing: number;
  states: { name: string; count: number; probability: number | null; verdict: string; missedFlows: string[] }[];
  singlePointsOfFailure: string[];
  unavailability: string | null;
  warnings: string[];
}
