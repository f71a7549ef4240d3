/** A replay as the kernel's ReplayWriter saves it. Times are nanoseconds from `from`. */
export interface SavedReplay {
  format: number;
  title: string;
  from: number;
  span: number;
  opensAt: number;
  boxes: Box[];
  cables: { from: number; to: number; wifi: boolean }[];
  flows: { name: string; color: string; oneIn: number }[];
  frames: string;
  tracks: Record<string, string>;
  events: { at: number; text: string }[];
  notes: string[];
}

export interface Box {
  label: string;
  x: number;
  y: number;
  width: number;
  bridge: boolean;
}

/** A frame's way over one lane: one direction of a cable. One that its port dropped takes no time. */
export interface Frame {
  lane: number;
  flow: number;
  bytes: number;
  ready: number;
  start: number;
  arrival: number;
  followed: boolean;
  loss?: string;
}

interface Track {
  kind: string;
  index: number;
  priority: number;
  times: number[];
  values: number[];
}

/** The values of the tracks of nodes and cables, and of ports. */
export const fault = { down: 1, silent: 2 };
export const isBlocking = (status: number) => status === 1 || status === 2;

/** Answers what a replay shows at an instant. */
export class Recording {
  readonly frames: Frame[];
  /** The instants that are worth a stop: each event and change, and the middle of each frame's flight. */
  readonly stops: number[];
  private readonly tracks: Track[];

  constructor(readonly saved: SavedReplay) {
    this.frames = saved.frames.split(";").filter(Boolean).map(frameOf);
    this.tracks = Object.entries(saved.tracks).map(trackOf);
    const stops = [
      [0, saved.span],
      saved.events.map((event) => event.at),
      this.frames.map((frame) => (frame.start + frame.arrival) / 2),
      this.tracks.flatMap((track) => track.times),
    ];
    this.stops = [...new Set(stops.flat())].filter((time) => time >= 0 && time <= saved.span).sort((a, b) => a - b);
  }

  /** The value of each track of a kind: `node`, `cable`, `port`, `queue` or `gate`. */
  valuesAt(kind: string, time: number) {
    return this.tracks
      .filter((track) => track.kind === kind)
      .map(({ index, priority, times, values }) => ({ index, priority, value: values[countUpTo(times, time) - 1] ?? 0 }));
  }

  inFlightAt = (time: number) => this.frames.filter((frame) => frame.start <= time && time < frame.arrival);

  stopAfter = (time: number) => this.stops[countUpTo(this.stops, time)] ?? this.saved.span;

  stopBefore = (time: number) => this.stops.findLast((stop) => stop < time) ?? 0;

  /** The boxes at a lane's two ends, the sender first. */
  endsOf(lane: number) {
    const cable = this.saved.cables[lane >> 1];
    const [from, to] = [cable?.from, cable?.to].map((box) => this.saved.boxes[box ?? -1]);
    if (!from || !to) throw new Error(`The replay has no lane ${lane}.`);
    return lane % 2 === 0 ? ([from, to] as const) : ([to, from] as const);
  }

  nameOf = (lane: number, joint = "→") =>
    this.endsOf(lane)
      .map((box) => box.label)
      .join(joint);
}

function frameOf(row: string): Frame {
  const fields = row.split(" ");
  const [lane = 0, flow = 0, bytes = 0, start = 0, wait = 0, flight = 0, followed] = fields.map(Number);
  const loss = fields[7]?.replace("-", " ");
  return { lane, flow, bytes, ready: start - wait, start, arrival: start + flight, followed: followed === 1, loss };
}

function trackOf([name, steps]: [string, string]): Track {
  const [kind = "", index, priority] = name.split(" ");
  const numbers = steps.split(" ").filter(Boolean).map(Number);
  const everyOther = (first: number) => numbers.filter((_, place) => place % 2 === first);
  return { kind, index: Number(index), priority: Number(priority), times: everyOther(0), values: everyOther(1) };
}

/** How many of some sorted times are not after a given one. */
function countUpTo(times: number[], time: number) {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((times[middle] ?? 0) <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Nanoseconds in the unit that suits them. With a step, it has the decimals that tell two such steps apart. */
export function timeText(nanoseconds: number, step?: number) {
  const power = Math.min(Math.max(Math.floor(Math.log10(Math.max(nanoseconds, step ?? 0)) / 3), 0), 3);
  const value = nanoseconds / 1000 ** power;
  const decimals = step && Math.min(Math.max(Math.ceil(3 * power - Math.log10(step)), 0), 12);
  return `${decimals === undefined ? Number(value.toPrecision(3)) : value.toFixed(decimals)} ${["ns", "µs", "ms", "s"][power]}`;
}
