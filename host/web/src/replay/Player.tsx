import "./replay.css";
import { Pause, Play, StepBack, StepForward } from "lucide-preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { ImageButtons, type ImageFormat, saveDrawing } from "../outputs/Tools";
import { Button } from "../shell/Button";
import { Notice } from "../shell/Notice";
import { fault, isBlocking, Recording, type SavedReplay, timeText } from "./recording";
import { Scene } from "./Scene";
import { stillOf } from "./still";

export const replayType = "application/vnd.trainnetlab.replay+json";

/** In seconds on the screen: the whole replay at first, a frame's trail, and the longest that nothing may happen. */
const wholeLasts = 12;
const trailLasts = 0.5;
const longestLull = 0.8;

const sliderSteps = 1000;
const mostNamed = 4;
const mostInLegend = 12;

/** A span of a run, with a time slider. It needs no kernel, so it plays in a share and an export too. */
export function Player({ replay }: { replay: unknown }) {
  const saved = replay as SavedReplay;
  const recording = useMemo(() => (saved.format === 1 ? new Recording(saved) : null), [saved]);
  if (!recording) return <Notice tone="warning">This replay is from a newer version of the lab. Update to play it.</Notice>;
  return <Controls key={`${saved.title} ${saved.from} ${saved.span}`} recording={recording} />;
}

function Controls({ recording }: { recording: Recording }) {
  const { title, from, span, opensAt, events, notes } = recording.saved;
  const speeds = useMemo(() => speedsOf(recording), [recording]);
  const [speed, setSpeed] = useState(speeds[1] ?? 1);
  const [time, setTime] = useState(opensAt);
  const [playing, setPlaying] = useState(false);
  const scene = useRef<HTMLDivElement>(null);
  const clock = (at: number) => timeText(from + at, Math.min(speed / 50, span / sliderSteps));

  useEffect(() => {
    if (!playing) return;
    let before = performance.now();
    let request = requestAnimationFrame(function advance(now) {
      // A hidden tab draws nothing, and must not leap when it is shown again.
      const seconds = Math.min(Math.max(now - before, 0) / 1000, 0.1);
      setTime((at) => Math.min(Math.max(at + speed * seconds, afterLull(recording, at, speed)), span));
      before = now;
      request = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(request);
  }, [playing, speed, recording]);

  useEffect(() => {
    if (time >= span) setPlaying(false);
  }, [time >= span]);

  function goTo(at: number) {
    setPlaying(false);
    setTime(at);
  }

  function toggle() {
    if (time >= span) setTime(0);
    setPlaying(!playing);
  }

  function save(format: ImageFormat) {
    const svg = scene.current?.querySelector("svg");
    return svg && saveDrawing(stillOf(svg, `${title}, at ${clock(time)}`), format);
  }

  const current = events.findLastIndex((event) => event.at <= time);
  return (
    <figure class="replay">
      <figcaption class="row">
        <span class="grow">{title}</span>
        <span class="output-tools">
          <ImageButtons save={save} />
        </span>
      </figcaption>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a wide network scrolls, and must do so by keyboard too */}
      <div ref={scene} class="scene" tabIndex={0}>
        <Scene recording={recording} time={time} trail={speed * trailLasts} />
      </div>
      <div class="row transport">
        <Button look="primary icon" icon={playing ? Pause : Play} label={playing ? "Pause" : "Play"} onClick={toggle} />
        <Button look="quiet icon" icon={StepBack} label="Step back" onClick={() => goTo(recording.stopBefore(time))} />
        <Button look="quiet icon" icon={StepForward} label="Step forward" onClick={() => goTo(recording.stopAfter(time))} />
        <span class="slider">
          <input
            type="range"
            aria-label="Time"
            aria-valuetext={clock(time)}
            max={sliderSteps}
            value={(sliderSteps * time) / span}
            onInput={(event) => goTo((span * event.currentTarget.valueAsNumber) / sliderSteps)}
          />
          {events.map(({ at }, index) => (
            <i key={index} style={{ left: `calc(8px + (100% - 16px) * ${at / span})` }} />
          ))}
        </span>
        <span class="clock">{clock(time)}</span>
        <select
          class="input"
          aria-label="Speed"
          value={speed}
          onChange={(event) => setSpeed(Number(event.currentTarget.value))}
        >
          {speeds.map((each) => (
            <option key={each} value={each}>
              {timeText(each)} a second
            </option>
          ))}
        </select>
      </div>
      <p class="now">{describe(recording, time)}</p>
      <Legend recording={recording} />
      {events.length > 0 && (
        <div class="events">
          {events.map(({ at, text }, index) => (
            <button key={index} type="button" aria-current={index === current ? "time" : undefined} onClick={() => goTo(at)}>
              <span>{clock(at)}</span> {text}
            </button>
          ))}
        </div>
      )}
      {notes.length > 0 && <p class="lab-notes">{notes.join(" ")}</p>}
    </figure>
  );
}

function Legend({ recording }: { recording: Recording }) {
  const { flows, tracks } = recording.saved;
  const has = (kind: string) => Object.keys(tracks).some((name) => name.startsWith(kind));
  const keys = [
    recording.frames.some((frame) => frame.followed) && ["followed", "the slowest message"],
    recording.frames.some((frame) => frame.loss) && ["loss", "lost"],
    has("queue") && ["queue", "frames waiting"],
    has("gate") && ["gate", "a priority's gate is open"],
    has("port") && ["barrier", "blocked port"],
  ].filter((key) => key !== false);
  return (
    <ul class="legend">
      {flows.slice(0, mostInLegend).map(({ name, color, oneIn }) => (
        <li key={name}>
          <i style={{ backgroundColor: color }} />
          {name}
          {oneIn > 1 && ` (1 in ${oneIn.toLocaleString("en")})`}
        </li>
      ))}
      {flows.length > mostInLegend && <li>and more flows: point at a frame for its name</li>}
      {keys.map(([look, meaning]) => (
        <li key={look}>
          <i data-look={look} />
          {meaning}
        </li>
      ))}
    </ul>
  );
}

/** The picture in words. */
function describe(recording: Recording, time: number) {
  const { boxes, flows } = recording.saved;
  const where = (kind: string, test: (value: number) => boolean) =>
    recording.valuesAt(kind, time).filter(({ value }) => test(value));
  const parts = {
    Down: where("node", Boolean).map(({ index }) => boxes[index]?.label),
    Cut: where("cable", Boolean).map(
      ({ index, value }) => recording.nameOf(2 * index, "–") + (value === fault.silent ? " (silently)" : ""),
    ),
    Blocked: where("port", isBlocking).map(({ index }) => recording.nameOf(index)),
    Waiting: where("queue", Boolean)
      .sort((a, b) => b.value - a.value)
      .map(({ index, value }) => `${value} at ${recording.nameOf(index)}`),
    "On the way": recording.inFlightAt(time).map((frame) => `${flows[frame.flow]?.name} on ${recording.nameOf(frame.lane)}`),
  };
  return Object.entries(parts)
    .filter(([, items]) => items.length > 0)
    .map(([name, items]) => {
      const rest = items.length > mostNamed ? ` and ${items.length - mostNamed} more` : "";
      return `${name}: ${items.slice(0, mostNamed).join(", ")}${rest}.`;
    })
    .join(" ");
}

/** Nanoseconds a second: one faster than the first speed, and then down to where the quickest frame can be followed. */
function speedsOf({ saved, frames }: Recording) {
  const first = Number((saved.span / wholeLasts).toPrecision(1));
  const quickest = Math.min(first / 2, ...frames.map((frame) => frame.arrival - frame.start).filter((flight) => flight > 0));
  const slower = [1, 2, 3, 4, 5, 6, 7, 8].map((power) => first / 10 ** power).filter((speed) => speed * 10 > quickest);
  return [first * 5, first, ...slower];
}

/** Where playing may leap to, because nothing moves until then. */
function afterLull(recording: Recording, time: number, speed: number) {
  if (recording.inFlightAt(time).length > 0) return time;
  const next = recording.frames.find((frame) => frame.start > time)?.start ?? Infinity;
  const lull = Math.min(next, recording.stopAfter(time)) - time;
  return lull > speed * longestLull ? time + lull - speed * longestLull : time;
}
