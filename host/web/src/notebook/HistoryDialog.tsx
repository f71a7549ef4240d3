import { useState } from "preact/hooks";
import type { Cell, Version } from "../protocol";
import { StillCells } from "../reading/Reader";
import { call, useResource } from "../shell/api";
import { closeDialog, Dialog } from "../shell/dialogs";
import { Form } from "../shell/Form";
import { Notice } from "../shell/Notice";
import { toast } from "../shell/toasts";
import { ago, dateAndTime, fileSize } from "../shell/words";
import type { LiveNotebook } from "./LiveNotebook";

/** Earlier versions of a notebook, to read and to go back to. */
export function HistoryDialog({ notebook }: { notebook: LiveNotebook }) {
  const route = `notebooks/${notebook.id}/history`;
  const { value: versions, error } = useResource<Version[]>(route);
  const [picked, setPicked] = useState<Version>();
  const version = picked ?? versions?.[0];

  async function goBackTo({ id }: Version) {
    await notebook.flush();
    return call<Version>("POST", `${route}/${encodeURIComponent(id)}/restore`);
  }

  async function restore(chosen: Version) {
    const replaced = await goBackTo(chosen);
    closeDialog();
    const message = `Restored the version of ${dateAndTime(chosen.saved)}. The one it replaced is in the history.`;
    toast(message, "good", () => goBackTo(replaced));
  }

  return (
    <Dialog title="History" wide>
      {error && <Notice tone="bad">{error}</Notice>}
      {versions?.length === 0 && <p class="empty">No earlier versions yet. The lab keeps them as you work, and on Ctrl+S.</p>}
      {version && (
        <Form action="Restore this version" onSubmit={() => restore(version)} onCancel={closeDialog}>
          <div class="history">
            <div class="versions">
              {versions?.map((other) => (
                <button key={other.id} type="button" aria-pressed={other.id === version.id} onClick={() => setPicked(other)}>
                  {dateAndTime(other.saved)}
                  <small class="muted">
                    {ago(other.saved)} · {fileSize(other.size)}
                  </small>
                </button>
              ))}
            </div>
            <Preview route={`${route}/${encodeURIComponent(version.id)}`} />
          </div>
        </Form>
      )}
    </Dialog>
  );
}

function Preview({ route }: { route: string }) {
  const { value: cells, error } = useResource<Cell[]>(route);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <section class="preview" aria-label="The chosen version" tabIndex={0}>
      {error && <Notice tone="bad">{error}</Notice>}
      {cells && <StillCells cells={cells} />}
    </section>
  );
}
