import { useMemo } from "preact/hooks";
import { boxHeight, frameAround, type Lane, lanesOf } from "./geometry";
import { type Frame, fault, isBlocking, type Recording } from "./recording";

/** How far to the right of its cable a lane's frames run. */
const laneSide = 4;

interface Props {
  recording: Recording;
  time: number;
  /** How long a frame's trail lasts after it has arrived. Frames are often too quick to see otherwise. */
  trail: number;
}

/** The network at an instant of a replay. */
export function Scene({ recording, time, trail }: Props) {
  const { boxes, cables, flows, title } = recording.saved;
  const lanes = useMemo(() => lanesOf(recording), [recording]);
  const { left, top, width, height } = useMemo(() => frameAround(boxes), [boxes]);
  const state = (kind: string) => new Map(recording.valuesAt(kind, time).map(({ index, value }) => [index, value]));
  const [nodes, cuts, ports, queues] = [state("node"), state("cable"), state("port"), state("queue")];
  const gates = recording.valuesAt("gate", time);
  const recent = recording.frames.filter((frame) => frame.arrival <= time && time < frame.arrival + trail);
  const latest = (frames: Frame[]) => [...new Map(frames.map((frame) => [frame.lane, frame])).values()];
  const waiting = recording.frames.filter((frame) => frame.followed && frame.ready <= time && time < frame.start);
  const fading = (frame: Frame) => 1 - (time - frame.arrival) / trail;
  const on = (frame: Frame) => lanes[frame.lane] as Lane;

  function cableLook(cable: number) {
    if (cuts.get(cable)) return cuts.get(cable) === fault.silent ? "silent" : "cut";
    if ([cables[cable]?.from, cables[cable]?.to].some((box) => nodes.get(box ?? -1))) return "dead";
    if ([0, 1].some((side) => isBlocking(ports.get(2 * cable + side) ?? 0))) return "blocked";
    return cables[cable]?.wifi ? "wifi" : "";
  }

  return (
    <svg
      viewBox={`${left} ${top} ${width} ${height}`}
      width={width}
      style={{ minWidth: 0.6 * width }}
      role="img"
      aria-label={title}
    >
      {lanes.map((lane, index) => index % 2 === 0 && <Cable key={index} lane={lane} look={cableLook(index / 2)} />)}
      {latest(recent.filter((frame) => !frame.loss)).map((frame) => (
        <path
          key={frame.lane}
          class="trail"
          d={along(on(frame), laneSide)}
          stroke={flows[frame.flow]?.color}
          opacity={0.6 * fading(frame)}
        />
      ))}
      {boxes.map(({ label, x, y, width, bridge }, index) => (
        <g key={index} class={`box ${bridge ? "bridge" : ""} ${nodes.get(index) ? "down" : ""}`}>
          <title>{label}</title>
          <rect x={x - width / 2} y={y - boxHeight / 2} width={width} height={boxHeight} rx={bridge ? 3 : boxHeight / 2} />
          <text x={x} y={y}>
            {label.length > 24 ? `${label.slice(0, 23)}…` : label}
          </text>
        </g>
      ))}
      {lanes.map((lane, index) => (
        <Port
          key={index}
          lane={lane}
          blocked={isBlocking(ports.get(index) ?? 0)}
          queue={queues.get(index) ?? 0}
          gates={gates.filter((gate) => gate.index === index)}
        />
      ))}
      {latest(recent.filter((frame) => frame.loss)).map((frame) => (
        <path
          key={frame.lane}
          class="loss"
          d={cross(on(frame), frame.arrival > frame.start ? 0.7 : 0.15, 8, 4)}
          opacity={fading(frame)}
        />
      ))}
      {[...recording.inFlightAt(time), ...waiting].map((frame, index) => (
        <FrameMark key={index} frame={frame} lane={on(frame)} time={time} flow={flows[frame.flow]} />
      ))}
    </svg>
  );
}

function Cable({ lane, look }: { lane: Lane; look: string }) {
  return (
    <g class={`cable ${look}`}>
      <path d={along(lane, 0)} />
      {(look === "cut" || look === "silent") && <path class="break" d={cross(lane, 0.5, 0, 6)} />}
    </g>
  );
}

interface PortProps {
  lane: Lane;
  blocked: boolean;
  queue: number;
  gates: { priority: number; value: number }[];
}

/** A bar across the cable if the port is blocked, and beside the cable a row of its gates and its queue. */
function Port({ lane, blocked, queue, gates }: PortProps) {
  const cell = 13;
  const queueWidth = 12 + 6.5 * String(queue).length;
  const width = gates.length * cell + (queue > 0 || gates.length > 0 ? queueWidth : 0);
  const radians = (lane.angle * Math.PI) / 180;
  const [flat, steep] = [Math.abs(Math.cos(radians)), Math.abs(Math.sin(radians))];
  const { x, y } = lane.at(10 + (flat * width) / 2 + steep * 4, 10 + (steep * width) / 2 + flat * 7);
  const [one, other] = [lane.at(9, -7), lane.at(9, 7)];
  return (
    <>
      {blocked && <path class="barrier" d={`M${one.x} ${one.y}L${other.x} ${other.y}`} />}
      {width > 0 && (
        <g transform={`translate(${x - width / 2} ${y})`}>
          {gates.map(({ priority, value }, place) => (
            <g key={priority} class={value ? "gate open" : "gate"}>
              <rect x={place * cell} y={-7} width={cell - 2} height={14} rx={2} />
              <text x={place * cell + cell / 2 - 1}>{priority}</text>
            </g>
          ))}
          {queue > 0 && (
            <g class="queue">
              <rect x={width - queueWidth} y={-7} width={queueWidth} height={14} rx={7} />
              <text x={width - queueWidth / 2}>{queue}</text>
            </g>
          )}
        </g>
      )}
    </>
  );
}

interface FrameProps {
  frame: Frame;
  lane: Lane;
  time: number;
  flow?: { name: string; color: string };
}

/** A frame leaves its port with its first bit, and reaches the far end with its last. Its length hints at its size. */
function FrameMark({ frame, lane, time, flow }: FrameProps) {
  const length = Math.min(7 + frame.bytes / 90, lane.length / 2);
  const progress = Math.max(0, time - frame.start) / (frame.arrival - frame.start);
  const { x, y } = lane.at(progress * (lane.length - length), laneSide);
  return (
    <rect
      class={`frame ${frame.followed ? "followed" : ""} ${frame.loss ? "lost" : ""}`}
      transform={`translate(${x} ${y}) rotate(${lane.angle})`}
      y={-4}
      width={length}
      height={8}
      rx={2}
      fill={flow?.color}
    >
      <title>{`${flow?.name}, ${frame.bytes} B${frame.loss ? `, lost: ${frame.loss}` : ""}`}</title>
    </rect>
  );
}

function along(lane: Lane, aside: number) {
  const [from, to] = [lane.at(0, aside), lane.at(lane.length, aside)];
  return `M${from.x} ${from.y}L${to.x} ${to.y}`;
}

function cross(lane: Lane, share: number, aside: number, size: number) {
  const { x, y } = lane.at(share * lane.length, aside);
  return `M${x - size} ${y - size}l${2 * size} ${2 * size}m0 ${-2 * size}l${-2 * size} ${2 * size}`;
}
