import type { ElementDefinition } from "cytoscape";
import type { Board } from "../Board";
import type { Box, Line } from "../folding";
import { entriesOf } from "../network";
import type { Place } from "../protocol";
import { listOf, textOf } from "../yaml/values";
import { colours, type Look } from "./overlay";

/** More flows than this would hide the network, so only those that are selected or wrong are drawn. */
const mostFlowsDrawn = 12;

/** An element's `part` is what the selection knows it by. A flow has an arrow for each destination. */
export function elementsOf(board: Board): ElementDefinition[] {
  const overlay = board.runs.overlay.value;
  const { lines, boxOf } = board.diagram.value;
  const places = board.layout.places.value;
  const wrong = new Set(board.checker.problems.value.map(({ path }) => board.partAt(path)?.id));
  const faults = entriesOf(board.script.scenario.value, "faults").map(({ entry }) => entry);
  const failing = new Set(faults.flatMap(({ node, link }) => [textOf(node), listOf(link).map(textOf).sort().join("\n")]));

  function boxLook(box: Box): Look {
    const { kind, name } = box.members[0];
    const colour = kind === "station" ? colours.idle : kind === "access-point" ? colours.green : colours.blue;
    const text = kind === "missing" ? "missing" : box.members.length === 1 && failing.has(name) ? "fails" : "";
    return overlay?.ofBox(box) ?? { text, colour, classes: [] };
  }

  function lineLook(line: Line): Look {
    const [{ from, to, name, rate }] = line.cables;
    const look = overlay?.ofLine(line) ?? { text: rate ?? "Wi-Fi", colour: colours.idle, classes: [] };
    const fails = look.text !== "down" && (failing.has(name) || failing.has([from, to].sort().join("\n")));
    return fails ? { ...look, text: look.text ? `${look.text}, fails` : "fails" } : look;
  }

  const marks = (parts: { id: string }[]) => (parts.some(({ id }) => wrong.has(id)) ? ["wrong"] : []);
  const nodes = [...places].map(([box, [x, y]]) => {
    const { text, colour } = boxLook(box);
    const { kind, name } = box.members[0];
    const label = text ? `${box.label}\n${text}` : box.label;
    const size = { width: Math.max(box.width, text ? 20 + 7 * text.length : 0), height: text ? 40 : 26 };
    const classes = [
      kind,
      ...marks(box.members),
      ...(box.members.length > 1 ? ["group"] : []),
      ...(name === board.firstEnd.value ? ["end"] : []),
    ];
    return { data: { id: box.id, part: box.id, label, colour, ...size }, position: { x, y }, classes };
  });

  const obstacles = [...places.values()];
  function edge(part: string, from: Box | undefined, to: Box | undefined, { text: label, colour, classes }: Look) {
    const [start, end] = [from && places.get(from), to && places.get(to)];
    if (!from || !to || !start || !end) return [];
    const bend = classes.includes("flow") ? clearestBend(start, end, obstacles) : 0;
    if (bend) obstacles.push(pointOn(start, end, bend, 0.5));
    return {
      data: {
        id: [part, from.id, to.id].join("\n"),
        part,
        source: from.id,
        target: to.id,
        label,
        colour,
        bend: bend * Math.hypot(end[0] - start[0], end[1] - start[1]),
      },
      classes,
    };
  }

  const cables = lines.flatMap((line) => {
    const look = lineLook(line);
    const classes = [...look.classes, ...marks(line.cables), line.cables[0].rate === null ? "air" : "cable"];
    return edge(line.id, line.from, line.to, { ...look, classes });
  });

  const { streams } = board.network.value;
  const drawsAll = !overlay && streams.length <= mostFlowsDrawn;
  const flows = streams
    .filter(({ id }) => drawsAll || wrong.has(id) || board.selection.value.has(id))
    .flatMap((flow) => {
      const look = { text: flow.name, colour: colours.purple, classes: ["flow", ...marks([flow])] };
      const boxes = (names: string[]) => [...new Set(names.map((name) => boxOf.get(name)))];
      return boxes(flow.from).flatMap((from) => boxes(flow.to).flatMap((to) => edge(flow.id, from, to, look)));
    });
  return [...nodes, ...cables, ...flows];
}

/** A point part of the way along an arrow, whose control point lies `bend` of its length to its side. */
function pointOn([x1, y1]: Place, [x2, y2]: Place, bend: number, part: number): Place {
  const [dx, dy, aside] = [x2 - x1, y2 - y1, 2 * part * (1 - part) * bend];
  return [x1 + part * dx - aside * dy, y1 + part * dy + aside * dx];
}

/** Of a few bends, the first that passes the fewest boxes and other arrows' labels. */
function clearestBend(start: Place, end: Place, obstacles: Place[]) {
  const passed = (bend: number) =>
    [0.15, 0.25, 0.35, 0.5, 0.65, 0.75, 0.85]
      .map((part) => pointOn(start, end, bend, part))
      .flatMap(([x, y]) => obstacles.filter((other) => Math.abs(other[0] - x) < 44 && Math.abs(other[1] - y) < 28)).length;
  return [0.3, -0.3, 0.5, -0.5, 0.75, -0.75].reduce((best, bend) => (passed(bend) < passed(best) ? bend : best));
}
