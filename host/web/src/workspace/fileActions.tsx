import type { Entry, TrashItem } from "../protocol";
import { call, request, withPath } from "../shell/api";
import { download } from "../shell/browser";
import { ask, openDialog } from "../shell/dialogs";
import { navigate } from "../shell/navigation";
import { attempt, toast } from "../shell/toasts";
import { MoveDialog } from "./MoveDialog";
import { addressOf, extensionOf, folderOf, nameOf, within } from "./paths";

type Target = Pick<Entry, "path" | "kind">;
type Done = (entry: Entry) => unknown;

export const open = (entry: Target) => navigate(addressOf(entry));

/** At the end of a scenario file's address, this opens it in the topology editor. */
export const drawingMark = "#drawing";

export const draw = (entry: Target) => navigate(addressOf(entry) + drawingMark);

/** Adds a file under the given name, or under the next that is free. */
export const add = (path: string, text: string) => call<Entry>("POST", withPath("files/upload", path), new Blob([text]));

/** Makes a notebook beside a scenario file, which loads it as `net` and goes on with the given cells. */
export function openNotebookFor(scenario: string, sources: string[]) {
  const cells = [`var net = Scenario.Load(${JSON.stringify(nameOf(scenario))});\nnet`, ...sources].map((source, index) => ({
    id: `cell-${index + 1}`,
    cell_type: "code",
    source,
    metadata: {},
    execution_count: null,
    outputs: [],
  }));
  const metadata = { kernelspec: { name: ".net-csharp", display_name: ".NET (C#)", language: "C#" } };
  const notebook = JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata, cells }, null, 1);
  return attempt(() => add(scenario.replace(/\.ya?ml$/i, ".ipynb"), notebook).then(open));
}

export const create = (folder: string, kind: Entry["kind"], name?: string) =>
  call<Entry>("POST", "files", { folder, kind, name });

/** A name that is given without an extension keeps the old one. */
export function rename({ path, kind }: Target, done?: Done) {
  ask({ title: "Rename", action: "Rename", label: "Name", initial: nameOf(path) }, async (name) => {
    const needsExtension = kind === "notebook" ? !/\.ipynb$/i.test(name) : kind !== "folder" && !extensionOf(name);
    await moveTo(path, within(folderOf(path), needsExtension ? name + extensionOf(path) : name), done);
  });
}

export function move({ path }: Target, done: Done) {
  async function moveInto(folder: string) {
    const to = within(folder, nameOf(path));
    await moveTo(path, to, done);
    if (to !== path) toast(`Moved ${nameOf(path)} to ${folder || "Files"}.`, "info", () => moveTo(to, path, done));
  }

  openDialog(<MoveDialog path={path} onMove={moveInto} />);
}

async function moveTo(path: string, to: string, done?: Done) {
  if (to === path) return;
  const moved = await call<Entry>("POST", "files/rename", { path, to });
  await done?.(moved);
}

export async function trash({ path }: Target, done: () => unknown) {
  const item = await call<TrashItem>("DELETE", withPath("files", path));
  toast(`Moved ${nameOf(path)} to the trash.`, "info", () => restore(item).then(done));
  await done();
}

export const restore = (item: TrashItem) => call<Entry>("POST", `trash/${encodeURIComponent(item.id)}/restore`);

export const downloadFile = (path: string) => download(addressOf({ kind: "file", path }), nameOf(path));

export async function exportNotebook(path: string) {
  const response = await request("GET", withPath("files/export", path));
  download(await response.blob(), nameOf(path).replace(/\.ipynb$/i, ".html"));
}
