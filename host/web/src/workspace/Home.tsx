import "./workspace.css";
import { FilePlus, FolderPlus, Plus, Trash2, Upload, Waypoints } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import type { Entry } from "../protocol";
import { useResource, withPath } from "../shell/api";
import { Button } from "../shell/Button";
import { ask } from "../shell/dialogs";
import { Notice } from "../shell/Notice";
import { Page } from "../shell/Page";
import { attempt } from "../shell/toasts";
import { Crumbs } from "./Crumbs";
import { FileList } from "./FileList";
import { add, create, draw, open } from "./fileActions";
import { Gallery } from "./Gallery";
import { extensionOf, nameOf, within } from "./paths";
import { upload } from "./upload";

/** A folder of the workspace. The top one has the examples above it. */
export function Home({ folder }: { folder: string }) {
  const { value: entries, error, reload } = useResource<Entry[]>(withPath("files", folder), 5000);
  const picker = useRef<HTMLInputElement>(null);
  const [dropping, setDropping] = useState(false);

  async function receive(files: FileList | null | undefined) {
    const chosen = [...(files ?? [])];
    await attempt(() => upload(folder, chosen, reload));
    if (picker.current) picker.current.value = "";
  }

  function onDrag(event: DragEvent) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setDropping(event.type === "dragover");
    if (event.type === "drop") void receive(event.dataTransfer.files);
  }

  const newNotebook = () => attempt(async () => open(await create(folder, "notebook")));
  const newNetwork = () => attempt(async () => draw(await add(within(folder, "network.yaml"), "")));
  const newFolder = () =>
    ask({ title: "New folder", action: "Create", label: "Name" }, (name) => create(folder, "folder", name).then(reload));
  const newFile = () =>
    ask({ title: "New file", action: "Create", label: "Name", hint: "Such as network.yaml or streams.csv." }, async (name) =>
      open(await create(folder, "text", extensionOf(name) ? name : `${name}.yaml`)),
    );

  return (
    <Page title={nameOf(folder)}>
      <h1 class="unseen">{nameOf(folder) || "TrainNetLab"}</h1>
      {folder === "" && <Gallery />}
      <section
        class="files"
        aria-label="Files"
        data-dropping={dropping}
        onDragOver={onDrag}
        onDragLeave={onDrag}
        onDrop={onDrag}
      >
        <div class="heading">
          {folder ? <Crumbs path={folder} /> : <h2>Your files</h2>}
          <a class="button quiet" href="/trash">
            <Trash2 aria-hidden /> Trash
          </a>
          <Button icon={Upload} label="Upload" onClick={() => picker.current?.click()} />
          <Button icon={FolderPlus} label="New folder" onClick={newFolder} />
          <Button icon={FilePlus} label="New file" onClick={newFile} />
          <Button once icon={Waypoints} label="New network" title="Draw a network, and run it" onClick={newNetwork} />
          <Button once look="primary" icon={Plus} label="New notebook" onClick={newNotebook} />
          <input ref={picker} type="file" multiple hidden onChange={(event) => receive(event.currentTarget.files)} />
        </div>
        {error && <Notice tone="bad">{error}</Notice>}
        {entries && <FileList entries={entries} reload={reload} />}
      </section>
    </Page>
  );
}
