import "./sharing.css";
import { useEffect, useState } from "preact/hooks";
import type { LiveNotebook } from "../notebook/LiveNotebook";
import { call, session } from "../shell/api";
import { closeDialog, Dialog } from "../shell/dialogs";
import { Form } from "../shell/Form";
import { Notice } from "../shell/Notice";
import { messageOf } from "../shell/toasts";
import { type Choice, FileChoice } from "./FileChoice";
import { LinkBox } from "./LinkBox";
import type { PackingList, Share } from "./protocol";

/** Shows what a link would publish, and makes it once the author agrees. */
export function ShareDialog({ notebook }: { notebook: LiveNotebook }) {
  const [list, setList] = useState<{ files: Choice[]; warnings: string[] }>();
  const [share, setShare] = useState<Share>();
  const [error, setError] = useState("");
  const path = notebook.path.value;

  useEffect(() => {
    notebook
      .saveNow()
      .then(() => call<PackingList>("POST", "shares/preview", { path }))
      .then(setList, (failure) => setError(messageOf(failure)));
  }, [notebook, path]);

  async function create() {
    const files = list?.files.filter((file) => file.included).map((file) => file.path);
    setShare(await call<Share>("POST", "shares", { path, files }));
  }

  return (
    <Dialog title="Share this notebook">
      {error && <Notice tone="bad">{error}</Notice>}
      {!list && !error && <p class="muted">Looking for the notebook's files…</p>}
      {share && <Created share={share} />}
      {list && !share && (
        <Form action="Create a link" onSubmit={create} onCancel={closeDialog}>
          <p>
            The link shows the notebook as it is now, with its outputs. Anyone who has the link can read and download it, and
            the files ticked below. Your later edits do not change it.
          </p>
          <FileChoice notebook={path} files={list.files} onChange={(files) => setList({ ...list, files })} />
          <Warnings of={list} />
        </Form>
      )}
    </Dialog>
  );
}

export function Warnings({ of: { warnings } }: { of: { warnings: string[] } }) {
  return warnings.map((warning) => (
    <Notice key={warning} tone="warning">
      {warning}
    </Notice>
  ));
}

function Created({ share }: { share: Share }) {
  return (
    <div class="stack">
      <LinkBox path={`/s/${share.id}`} label="Link to the snapshot" />
      <Warnings of={share} />
      {share.files.length > 0 && <p>It includes {share.files.join(", ")}.</p>}
      {session.value?.mode === "personal" && (
        <Notice tone="info">
          The link works only for those who can reach this lab. For anyone else, export the notebook as HTML or download it.
        </Notice>
      )}
      <p class="muted">You can revoke the link under Shared on the home page.</p>
    </div>
  );
}
