import "../../outputs/outputs.css";
import { LoaderCircle, NotebookPen } from "lucide-preact";
import { Chart } from "../../outputs/Chart";
import { Button } from "../../shell/Button";
import { Notice } from "../../shell/Notice";
import { count } from "../../shell/words";
import type { Board } from "../Board";
import type { Measure } from "../canvas/overlay";
import { bytes, microseconds, percent } from "../figures";
import type { Cable } from "../network";
import type { Run, States } from "../protocol";
import type { Runs } from "../Runs";

export function Results({ board, onContinue }: { board: Board; onContinue: () => unknown }) {
  const { runs } = board;
  const [run, states] = [runs.run.value, runs.states.value];
  return (
    <>
      {runs.busy.value && (
        <div class="row working" role="status">
          <LoaderCircle class="spin" aria-hidden />
          <span class="grow">{runs.busy.value}</span>
          <Button look="small" label="Stop" onClick={runs.stop} />
        </div>
      )}
      {runs.failure.value && <Notice tone="bad">{runs.failure.value}</Notice>}
      {!run && !runs.busy.value && (
        <p class="muted">
          {runs.isStale.value
            ? "The scenario has changed since its last run. Run it again."
            : "Run the scenario to see its delays here, and its load and queues on the drawing."}
        </p>
      )}
      {states && <StatePicker runs={runs} states={states} />}
      {run && <RunResults runs={runs} run={run} state={run.state} />}
      <div class="row">
        <label class="row grow">
          Replications
          <input
            class="input replications"
            type="number"
            min={1}
            defaultValue={runs.replications.peek()}
            onInput={(event) => (runs.replications.value = Math.min(Math.trunc(event.currentTarget.valueAsNumber), 1e9) || 1)}
          />
        </label>
        <Button
          once
          icon={NotebookPen}
          label="Continue in C#"
          title="Write cells that run this scenario"
          onClick={onContinue}
        />
      </div>
    </>
  );
}

function StatePicker({ runs, states }: { runs: Runs; states: States }) {
  const { total, failing, extent, singlePointsOfFailure: single, unavailability } = states;
  return (
    <section class="stack" aria-label="Failure states">
      <h2>Failure states</h2>
      <p>
        {failing.toLocaleString("en")} of {count(total, "unique state")} fail ({extent}).
        {single.length > 0 && ` Single points of failure: ${single.join(", ")}.`}
        {unavailability && ` Unavailability: ${unavailability}.`}
        {states.states.length < total && ` The first ${states.states.length.toLocaleString("en")} are listed.`}
      </p>
      <select
        class="input states"
        aria-label="Failure state"
        size={6}
        value={runs.state.value}
        onChange={(event) => runs.show({ state: event.currentTarget.value })}
      >
        {states.states.map(({ name, count: like, verdict, missedFlows, probability }, index) => (
          <option key={name} value={index === 0 ? "" : name} data-verdict={verdict}>
            {`${name}${like > 1 ? ` (×${like})` : ""}: ${verdict}`}
            {missedFlows.length > 0 && ` (${missedFlows.slice(0, 3).join(", ")}${missedFlows.length > 3 ? "…" : ""})`}
            {probability !== null && ` · ${probability.toPrecision(3)}`}
          </option>
        ))}
      </select>
      <Warnings warnings={states.warnings} />
    </section>
  );
}

function RunResults({ runs, run, state }: { runs: Runs; run: Run; state: string }) {
  const verdict =
    run.meetsDeadlines === null
      ? "no flow has a deadline"
      : run.meetsDeadlines
        ? "every deadline is met"
        : "not every deadline is met";

  function show(choice: string) {
    const flow = choice.startsWith("flow:") ? choice.slice("flow:".length) : "";
    if (!flow) runs.measure.value = choice as Measure;
    if (flow !== runs.flow.value) void runs.show({ flow });
  }

  return (
    <section class="stack" aria-label="Run" aria-busy={runs.busy.value !== ""}>
      <Notice tone={run.meetsDeadlines === null ? "info" : run.meetsDeadlines ? "good" : "warning"}>
        {state ? `With ${state} down` : "In this run"}, {verdict}.
      </Notice>
      <label class="setting">
        On the drawing
        <select
          class="input"
          value={runs.flow.value ? `flow:${runs.flow.value}` : runs.measure.value}
          onChange={(event) => show(event.currentTarget.value)}
        >
          <option value="load">Load</option>
          <option value="peak">Queue peaks</option>
          {run.flows.map(({ name }) => (
            <option key={name} value={`flow:${name}`}>
              Path of {name}
            </option>
          ))}
        </select>
      </label>
      {run.chart && <Chart key={run.way?.flow} figure={run.chart} />}
      {run.way && run.chart && (
        <div class="waits">
          The slowest message of {run.way.flow} {run.way.waits.length > 0 ? "waited:" : "did not wait."}
          <ul>
            {run.way.waits.map(({ place, us, cause }) => (
              <li key={place + us}>
                {microseconds(us)} at {place}, {cause}
              </li>
            ))}
          </ul>
        </div>
      )}
      <Figures
        heads={["Flow", "Sent", "Lost", "Late", "Max delay"]}
        rows={run.flows.map(({ name, sent, lost, late, maxUs, meetsDeadline }) => ({
          cells: [name, ...[sent, lost, late].map((n) => n.toLocaleString("en")), maxUs === null ? "–" : microseconds(maxUs)],
          bad: !meetsDeadline,
        }))}
      />
      {run.moreFlows > 0 && <p class="muted">{count(run.moreFlows, "more flow")} are not listed.</p>}
      <Warnings warnings={run.warnings} />
      <small class="muted">
        {count(run.replications, "replication")} · fingerprint {run.fingerprint}
      </small>
    </section>
  );
}

/** Each direction of a cable, after a run. */
export function PortTable({ board, cable }: { board: Board; cable: Cable }) {
  const ports = board.runs.overlay.value?.portsOf([cable]).flatMap((port) => board.runs.run.value?.ports[port] ?? []) ?? [];
  const rows = ports.map(({ from, to, load, peakBytes }) => ({
    cells: [`${from}→${to}`, percent(load), peakBytes === null ? "–" : bytes(peakBytes)],
  }));
  return rows.length > 0 ? <Figures heads={["Direction", "Load", "Queue peak"]} rows={rows} /> : null;
}

function Figures({ heads, rows }: { heads: string[]; rows: { cells: string[]; bad?: boolean }[] }) {
  return (
    <table class="figures">
      <thead>
        <tr>
          {heads.map((head) => (
            <th key={head}>{head}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ cells, bad }) => (
          <tr key={cells[0]} class={bad ? "bad" : undefined}>
            {heads.map((head, column) => (
              <td key={head}>{cells[column]}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

const Warnings = ({ warnings }: { warnings: string[] }) => (
  <>
    {warnings.map((warning) => (
      <small key={warning} class="warning">
        {warning}
      </small>
    ))}
  </>
);
