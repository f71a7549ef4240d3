import { ArrowUp, File, Folder, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Entry } from "../protocol";
import { useResource, withPath } from "../shell/api";
import { Button } from "../shell/Button";
import { Notice } from "../shell/Notice";
import { fileSize } from "../shell/words";
import { folderOf } from "../workspace/paths";
import type { PackingItem } from "./protocol";

/** A file of the lab's list, or one that the author has added to it. */
export type Choice = Pick<PackingItem, "path" | "size" | "included"> & Partial<PackingItem>;

const uses = { read: "read by a cell", picture: "a picture in the text", link: "linked from the text" };

interface Props {
  notebook: string;
  files: Choice[];
  onChange: (files: Choice[]) => void;
}

/** The files that go with a notebook, each with a tick, and a way to add others. */
export function FileChoice({ notebook, files, onChange }: Props) {
  const [adding, setAdding] = useState(false);
  const home = folderOf(notebook);
  const shortName = (path: string) => (!home ? path : path.startsWith(`${home}/`) ? path.slice(home.length + 1) : `/${path}`);
  const toggle = (file: Choice) => onChange(files.with(files.indexOf(file), { ...file, included: !file.included }));

  function add({ path, size }: Entry) {
    onChange([...files, { path, size, included: true }]);
    setAdding(false);
  }

  return (
    <fieldset class="file-choice">
      <legend>Files that go with it</legend>
      {files.length === 0 && <p class="muted">None: the notebook has read no file, and shows no picture from one.</p>}
      <div class="choices">
        {files.map((file) => (
          <label key={file.path} class="row">
            <input type="checkbox" checked={file.included} onChange={() => toggle(file)} />
            <span class="grow">
              {shortName(file.path)} <small class="muted">{file.note ?? (file.use ? uses[file.use] : "added by you")}</small>
            </span>
            <small class="muted">{fileSize(file.size)}</small>
          </label>
        ))}
      </div>
      {adding ? (
        <FilePicker start={home} without={[notebook, ...files.map((file) => file.path)]} onPick={add} />
      ) : (
        <Button look="small" icon={Plus} label="Add a file" onClick={() => setAdding(true)} />
      )}
    </fieldset>
  );
}

function FilePicker({ start, without, onPick }: { start: string; without: string[]; onPick: (file: Entry) => void }) {
  const [folder, setFolder] = useState(start);
  const { value, error } = useResource<Entry[]>(withPath("files", folder));
  const entries = value?.filter((entry) => !without.includes(entry.path));
  return (
    <div class="choices picker">
      <small class="muted">Choose a file in /{folder}</small>
      {error && <Notice tone="bad">{error}</Notice>}
      {folder && <Button look="quiet small" icon={ArrowUp} label="Up one folder" onClick={() => setFolder(folderOf(folder))} />}
      {entries?.map((entry) => (
        <Button
          key={entry.path}
          look="quiet small"
          icon={entry.kind === "folder" ? Folder : File}
          label={entry.name}
          onClick={() => (entry.kind === "folder" ? setFolder(entry.path) : onPick(entry))}
        />
      ))}
      {entries?.length === 0 && <small class="muted">There is no other file here.</small>}
    </div>
  );
}
