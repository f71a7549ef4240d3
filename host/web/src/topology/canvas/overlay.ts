import { bytes, microseconds, percent } from "../figures";
import type { Box, Line } from "../folding";
import { keyMaker } from "../network";
import type { Run } from "../protocol";

export type Measure = "load" | "peak";

/** The colours of the notebook's pictures, which read in both themes. */
export const colours = {
  idle: "#8a8f98",
  blue: "#3b82d9",
  green: "#2e9e5b",
  orange: "#e08a1e",
  red: "#d64545",
  purple: "#b05cc6",
};

export interface Look {
  text: string;
  colour: string;
  /** Any of the classes in the canvas's style. */
  classes: string[];
}

const shades = [colours.idle, colours.blue, colours.green, colours.orange, colours.red];

/** The limits between the shades, and what the legend calls each. */
const scales = {
  load: { limits: [0.01, 0.1, 0.5, 0.9], words: ["under 1%", "to 10%", "to 50%", "to 90%", "above"] },
  peak: { limits: [1, 2e3, 1e4, 1e5], words: ["none", "to 2 kB", "to 10 kB", "to 100 kB", "above"] },
};

/** How a run colours the drawing: by a measure of each cable's busier direction, or by the way of one flow. */
export class Overlay {
  /** The first port of each cable, by the cable's key. */
  private readonly firstPorts = new Map<string, number>();
  private readonly onWay: Set<number>;

  constructor(
    private readonly run: Run,
    private readonly measure: Measure,
  ) {
    const next = keyMaker();
    for (const [port, { from, to }] of run.ports.entries()) if (port % 2 === 0) this.firstPorts.set(next(from, to).key, port);
    this.onWay = new Set(run.way?.ports);
  }

  get legend() {
    const { way } = this.run;
    if (way)
      return {
        title: way.flow,
        marks: [
          { colour: colours.purple, words: "its path" },
          { colour: colours.orange, words: "how long its slowest message waited" },
        ],
      };
    const marks = scales[this.measure].words.map((words, step) => ({ colour: shades[step], words }));
    return { title: this.measure === "load" ? "Load" : "Queue peak", marks };
  }

  /** Both directions of some cables. */
  portsOf(cables: { key: string }[]) {
    return cables.flatMap(({ key }) => this.firstPorts.get(key) ?? []).flatMap((port) => [port, port + 1]);
  }

  ofLine(line: Line): Look {
    const { ports: results, downPorts, blockedPorts, way } = this.run;
    const ports = this.portsOf(line.cables);
    if (ports.length > 0 && ports.every((port) => downPorts.includes(port & ~1)))
      return { text: "down", colour: colours.red, classes: ["out"] };
    const taken = ports.filter((port) => this.onWay.has(port));
    if (way && taken.length > 0) {
      const leavesFrom = (port: number) => line.from.members.some(({ name }) => name === results[port]?.from);
      const wait = waited(way.waits.filter(({ port }) => port !== null && ports.includes(port)));
      const arrows = taken.map((port) => (leavesFrom(port) ? "forth" : "back"));
      return { text: wait, colour: wait ? colours.orange : colours.purple, classes: ["busy", ...new Set(arrows)] };
    }
    const isBlocked = ports.some((port) => blockedPorts.includes(port));
    if (way) return { text: isBlocked ? "blocked" : "", colour: colours.idle, classes: isBlocked ? ["out"] : [] };

    const values = ports.flatMap((port) => (this.measure === "load" ? results[port]?.load : results[port]?.peakBytes) ?? []);
    const most = values.reduce((one, other) => Math.max(one, other), 0);
    const step = scales[this.measure].limits.filter((limit) => most >= limit).length;
    const figure = values.length === 0 ? "" : this.measure === "load" ? percent(most) : bytes(most);
    return {
      text: isBlocked ? (step > 0 ? `blocked, ${figure}` : "blocked") : figure,
      colour: shades[step] ?? colours.idle,
      classes: [...(step > 0 ? ["busy"] : []), ...(isBlocked ? ["out"] : [])],
    };
  }

  ofBox({ members }: Box): Look | null {
    const down = members.filter(({ name }) => this.run.downNodes.includes(name)).length;
    if (down > 0) return { text: members.length > 1 ? `${down} down` : "down", colour: colours.red, classes: [] };
    const wait = waited(this.run.way?.waits.filter(({ port, place }) => port === null && place === members[0].name) ?? []);
    return wait ? { text: wait, colour: colours.orange, classes: [] } : null;
  }
}

const waited = (waits: { us: number }[]) => (waits.length > 0 ? microseconds(waits.reduce((sum, { us }) => sum + us, 0)) : "");
