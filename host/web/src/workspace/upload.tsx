import type { Entry } from "../protocol";
import { call, session, withPath } from "../shell/api";
import { Button } from "../shell/Button";
import { closeDialog, Dialog, openDialog } from "../shell/dialogs";
import { attempt, toast } from "../shell/toasts";
import { count, fileSize } from "../shell/words";
import { within } from "./paths";

const storedName = (file: File) => file.name.replace(/\.dib$/i, ".ipynb");

/** Uploads files into a folder, and asks what to do with those whose names are taken. */
export async function upload(folder: string, files: File[], done: () => unknown) {
  const entries = await call<Entry[]>("GET", withPath("files", folder));
  const taken = files.filter((file) => entries.some((entry) => entry.name === storedName(file) && entry.kind !== "folder"));
  const choose = (replace: boolean) => send(folder, taken, replace).then(done);
  if (taken.length > 0) openDialog(<NameTaken names={taken.map(storedName)} onChoose={choose} />);
  const fresh = files.filter((file) => !taken.includes(file));
  await send(folder, fresh, false).then(done);
}

/** Sends each file by itself, so that one refusal does not cost the others. */
async function send(folder: string, files: File[], replace: boolean) {
  const limit = session.value?.uploadLimitBytes ?? Infinity;
  for (const file of files) {
    await attempt(async () => {
      if (file.size > limit)
        throw new Error(`${file.name} is ${fileSize(file.size)}, and an upload may be ${fileSize(limit)} at most.`);
      const route = `${withPath("files/upload", within(folder, file.name))}&replace=${replace}`;
      const { name } = await call<Entry>("POST", route, file);
      toast(replace ? `Replaced ${name}.` : `Uploaded ${file.name}${name === file.name ? "" : ` as ${name}`}.`, "good");
    });
  }
}

function NameTaken({ names, onChoose }: { names: string[]; onChoose: (replace: boolean) => unknown }) {
  function choose(replace: boolean) {
    closeDialog();
    return onChoose(replace);
  }

  return (
    <Dialog title={`Replace ${names.length > 1 ? count(names.length, "file") : "the file"}?`}>
      <div class="stack">
        <p class="destination">
          This folder already has <strong>{names.join(", ")}</strong>.
        </p>
        <p class="muted">A notebook that is replaced stays in its history. Any other file goes to the trash.</p>
        <div class="row end">
          <Button label="Cancel" onClick={closeDialog} />
          <Button label="Keep both" onClick={() => choose(false)} />
          <Button look="primary" label="Replace" onClick={() => choose(true)} />
        </div>
      </div>
    </Dialog>
  );
}
