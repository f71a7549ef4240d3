import { call, session } from "../shell/api";
import { Button } from "../shell/Button";
import { closeDialog, Dialog, openDialog } from "../shell/dialogs";
import { attempt } from "../shell/toasts";
import { ago, count, duration, roughly } from "../shell/words";
import { addressOf } from "../workspace/paths";
import type { StudyStatus } from "./protocol";

interface Props {
  study: StudyStatus;
  /** The notebooks that the user can open. */
  notebooks: string[];
  onChange: () => unknown;
}

export function StudyRow({ study, notebooks, onChange }: Props) {
  const { mode, user } = session.value ?? {};
  const isOwn = mode !== "hosted" || study.owner === user?.name;
  const remarks = [
    mode === "hosted" && user?.administrator && `by ${study.owner}`,
    `started ${ago(study.started)}`,
    study.resumed && "resumed after a restart",
  ];
  const outcomes = {
    running: study.secondsLeft === null ? "Running" : `${roughly(study.secondsLeft)} left`,
    done: `Done in ${duration(study.elapsedSeconds)}`,
    cancelled: "Cancelled",
    failed: "Failed",
    interrupted: "Interrupted",
  };
  const ask = () => openDialog(<CancelDialog study={study} isOwn={isOwn} onChange={onChange} />);
  const path = study.notebook;
  return (
    <tr>
      <td>
        {study.title}
        <small class="muted">
          {path && (isOwn && notebooks.includes(path) ? <a href={addressOf({ kind: "notebook", path })}>{path}</a> : path)}
          {path && " · "}
          {remarks.filter(Boolean).join(" · ")}
        </small>
        {study.error && <small class="bad">{study.error}</small>}
        {study.state === "interrupted" && (
          <small class="warning">The lab was restarted, and this study needs its kernel. Run its cell again.</small>
        )}
        {study.state === "done" && study.resumed && (
          <small>Its runs are in the store. Run its cell again for the result.</small>
        )}
      </td>
      <td class="runs">
        {study.state === "running" && <progress value={study.done} max={Math.max(study.total, 1)} aria-label={study.title} />}
        <small class="muted">
          {study.done.toLocaleString("en")} of {study.totalIsEstimate && "about "}
          {count(study.total, "run")}
          {study.cached > 0 && `, ${study.cached.toLocaleString("en")} from the store`}
        </small>
      </td>
      <td class={study.state === "failed" ? "tight bad" : "tight"}>
        {outcomes[study.state]} {study.state === "running" && <Button look="small" label="Cancel" onClick={ask} />}
      </td>
    </tr>
  );
}

// The usual question has a button named Cancel, which here would mean the opposite.
function CancelDialog({ study, isOwn, onChange }: { study: StudyStatus; isOwn: boolean; onChange: () => unknown }) {
  function cancel() {
    closeDialog();
    return attempt(() => call("POST", `studies/${encodeURIComponent(study.id)}/cancel`).finally(onChange));
  }

  return (
    <Dialog title={isOwn ? "Cancel this study?" : `Cancel ${study.owner}'s study?`}>
      <div class="stack">
        <p class="study-question">“{study.title}” will stop without a result. Its runs that are in the store stay there.</p>
        <div class="row end">
          <Button submit label="Keep running" onClick={closeDialog} />
          <Button look="danger" label="Cancel study" onClick={cancel} />
        </div>
      </div>
    </Dialog>
  );
}
