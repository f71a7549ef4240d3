import type { Box, Recording } from "./recording";

export const boxHeight = 22;

/** Room around the boxes for the queues and gates, and the gap between parallel cables. */
const margin = 30;
const cableGap = 14;

/** A lane from the edge of its sender's box to the edge of its receiver's. */
export interface Lane {
  length: number;
  /** In degrees. */
  angle: number;
  /** The point so far along the lane, and so far to its right. */
  at(along: number, aside?: number): { x: number; y: number };
}

export function frameAround(boxes: Box[]) {
  const left = Math.min(...boxes.map((box) => box.x - box.width / 2)) - margin;
  const top = Math.min(...boxes.map((box) => box.y)) - margin;
  const width = Math.max(...boxes.map((box) => box.x + box.width / 2)) + margin - left;
  return { left, top, width, height: Math.max(...boxes.map((box) => box.y)) + margin - top };
}

export function lanesOf(recording: Recording): Lane[] {
  const pairs = recording.saved.cables.map(({ from, to }) => `${from} ${to}`);
  return pairs.flatMap((pair, cable) => {
    const [before, all] = [pairs.slice(0, cable), pairs].map((some) => some.filter((other) => other === pair).length);
    const shift = cableGap * ((before ?? 0) - ((all ?? 1) - 1) / 2);
    return [laneBetween(...recording.endsOf(2 * cable), shift), laneBetween(...recording.endsOf(2 * cable + 1), -shift)];
  });
}

function laneBetween(from: Box, to: Box, shift: number): Lane {
  const distance = Math.hypot(to.x - from.x, to.y - from.y);
  const [dx, dy] = distance === 0 ? [1, 0] : [(to.x - from.x) / distance, (to.y - from.y) / distance];
  const inside = (box: Box) => Math.min(box.width / 2 / Math.abs(dx), boxHeight / 2 / Math.abs(dy), distance / 2);
  return {
    length: distance - inside(from) - inside(to),
    angle: (Math.atan2(dy, dx) * 180) / Math.PI,
    at: (along, aside = 0) => ({
      x: from.x + dx * (inside(from) + along) - dy * (shift + aside),
      y: from.y + dy * (inside(from) + along) + dx * (shift + aside),
    }),
  };
}
