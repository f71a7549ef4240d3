import { CornerLeftUp, Folder } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import type { Entry } from "../protocol";
import { useResource, withPath } from "../shell/api";
import { Button } from "../shell/Button";
import { closeDialog, Dialog } from "../shell/dialogs";
import { Form } from "../shell/Form";
import { Notice } from "../shell/Notice";
import { folderOf, nameOf } from "./paths";

/** Lets the user walk the workspace's folders to the one that a file or folder is to go into. */
export function MoveDialog({ path, onMove }: { path: string; onMove: (folder: string) => Promise<unknown> }) {
  const [folder, setFolder] = useState(folderOf(path));
  const { value: entries, error } = useResource<Entry[]>(withPath("files", folder));
  const folders = entries?.filter((entry) => entry.kind === "folder" && entry.path !== path);
  const list = useRef<HTMLElement>(null);

  function enter(next: string) {
    // The button that was pressed is about to go, and the focus would go with it.
    list.current?.focus();
    setFolder(next);
  }

  return (
    <Dialog title={`Move ${nameOf(path)}`}>
      <Form action="Move here" onSubmit={() => onMove(folder).then(closeDialog)} onCancel={closeDialog}>
        <p class="destination" role="status">
          To <strong>{["Files", ...folder.split("/").filter(Boolean)].join(" / ")}</strong>
        </p>
        <section ref={list} class="folder-picker" aria-label="Folders" tabIndex={-1}>
          {folder && (
            <Button
              once
              look="quiet"
              icon={CornerLeftUp}
              label={`Up to ${nameOf(folderOf(folder)) || "Files"}`}
              onClick={() => enter(folderOf(folder))}
            />
          )}
          {folders?.map((entry) => (
            <Button key={entry.path} once look="quiet" icon={Folder} label={entry.name} onClick={() => enter(entry.path)} />
          ))}
          {folders?.length === 0 && <p class="muted">There are no other folders in here.</p>}
        </section>
        {error && <Notice tone="bad">{error}</Notice>}
      </Form>
    </Dialog>
  );
}
