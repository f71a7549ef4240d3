import "./studies.css";
import { useResource } from "../shell/api";
import { Notice } from "../shell/Notice";
import { Page } from "../shell/Page";
import { count } from "../shell/words";
import type { Studies as Overview, WorkerStatus } from "./protocol";
import { StudyRow } from "./StudyRow";

const endedKept = 50;

/** The studies that run or have run, and the machines that run them. */
export function Studies() {
  const { value, error, reload } = useResource<Overview>("studies", 1000);
  return (
    <Page title="Studies">
      <div class="heading">
        <h1>Studies</h1>
      </div>
      {error && <Notice tone="bad">{error}</Notice>}
      {value?.studies.length === 0 && (
        <p class="empty">
          No studies yet. Each <code>Lab.Run</code> in a notebook appears here.
        </p>
      )}
      <table class="list studies" aria-label="Studies">
        <tbody>
          {value?.studies.map((study) => (
            <StudyRow key={study.id} study={study} notebooks={value.notebooks} onChange={reload} />
          ))}
        </tbody>
      </table>
      {value && value.studies.length >= endedKept && <p class="muted">Each user's latest {endedKept} studies are kept.</p>}
      <section aria-labelledby="workers">
        <div class="heading">
          <h2 id="workers">Workers</h2>
        </div>
        <div class="workers">
          {value?.workers.map((worker) => (
            <Worker key={worker.name} worker={worker} />
          ))}
        </div>
      </section>
    </Page>
  );
}

const troubles = { ready: "", leaving: "Leaving", unreachable: "Unreachable", refused: "Turned away: another engine version" };

function Worker({ worker }: { worker: WorkerStatus }) {
  return (
    <div class="worker">
      <strong>
        {worker.name} {worker.isLab && <span class="muted">(this lab)</span>}
      </strong>
      <progress value={worker.busy} max={Math.max(worker.cores, 1)} aria-label={`Load of ${worker.name}`} />
      <small class="muted">
        {worker.busy} of {count(worker.cores, "core")} busy · {count(worker.completed, "run")} done
      </small>
      {worker.state !== "ready" && <small class="warning">{troubles[worker.state]}</small>}
    </div>
  );
}
