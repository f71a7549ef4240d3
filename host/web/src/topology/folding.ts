import type { Cable, Device, Network } from "./network";

/** A network of more nodes than this starts folded, as in the notebook's pictures. */
export const mostUnfolded = 60;

const fewestFolded = 4;
const roomyBoxes = 200;
const longestLabel = 24;

/** A device, or like devices folded into one. It stands where the first of them does. */
export interface Box {
  id: string;
  label: string;
  width: number;
  members: [Device, ...Device[]];
}

/** A cable, or all those between a group and its neighbour. */
export interface Line {
  id: string;
  from: Box;
  to: Box;
  cables: [Cable, ...Cable[]];
}

export interface Diagram {
  boxes: Box[];
  lines: Line[];
  boxOf: Map<string, Box>;
}

function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string) {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Folds the stations that have the same neighbours and like names. If that leaves too many, names do not count. */
export function diagramOf({ devices, cables }: Network, mayFold: (device: Device) => boolean): Diagram {
  const ends = groupBy(
    cables.flatMap(({ from, to }) => [
      { from, to },
      { from: to, to: from },
    ]),
    ({ from }) => from,
  );

  function fold(nameOf: (device: Device) => string) {
    const likeness = (device: Device) => {
      const neighbours = ends
        .get(device.name)
        ?.map(({ to }) => to)
        .sort();
      return neighbours && device.kind === "station" && mayFold(device)
        ? [nameOf(device), ...neighbours].join("\n")
        : device.id;
    };
    return [...groupBy(devices.values(), likeness).values()].flatMap((members) =>
      members.length >= (members[0].plural ? 2 : fewestFolded)
        ? box(`group:${members[0].name}`, `${members.length} ${nameOf(members[0])}`, members)
        : members.map((device) => box(device.id, device.name, [device])),
    );
  }

  const byName = fold(({ name, plural }) => plural ?? `× ${name.replace(/\d+$/, "")}*`);
  const boxes = byName.length > roomyBoxes ? fold(() => "devices") : byName;
  const boxOf = new Map(boxes.flatMap((each) => each.members.map(({ name }) => [name, each] as const)));
  const joined = cables.flatMap((cable) => {
    const [from, to] = [boxOf.get(cable.from), boxOf.get(cable.to)];
    return from && to ? { cable, from, to } : [];
  });
  const bundles = groupBy(joined, ({ cable, from, to }) =>
    from.members.length + to.members.length > 2 ? `bundle:${[from.id, to.id].sort().join("\n")}` : cable.id,
  );
  const lines = [...bundles].map(
    ([id, [{ cable, from, to }, ...rest]]): Line => ({
      id,
      from,
      to,
      cables: [cable, ...rest.map((other) => other.cable)],
    }),
  );
  return { boxes, lines, boxOf };
}

function box(id: string, name: string, members: Box["members"]): Box {
  const label = name.length > longestLabel ? `${name.slice(0, longestLabel - 1)}…` : name;
  return { id, label, members, width: Math.max(44, 20 + 7 * label.length) };
}
