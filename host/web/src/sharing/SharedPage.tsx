import { Download, GitFork } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { askToSignIn } from "../accounts/SignIn";
import type { Resolver } from "../outputs/markdown";
import type { Entry } from "../protocol";
import { fileOf } from "../reading/Prose";
import { Reader } from "../reading/Reader";
import { call, checkSignIn, session, signedOut, withPath } from "../shell/api";
import { Brand, ThemeButton } from "../shell/Brand";
import { Button } from "../shell/Button";
import { closeDialog } from "../shell/dialogs";
import { Notice } from "../shell/Notice";
import { useTitle } from "../shell/navigation";
import { DeadEnd } from "../shell/Page";
import { attempt, messageOf } from "../shell/toasts";
import { dateAndTime } from "../shell/words";
import { open } from "../workspace/fileActions";
import { folderOf, within } from "../workspace/paths";
import type { SharedNotebook } from "./protocol";
import { Warnings } from "./ShareDialog";

/** What a visitor sees at a share's link. */
export function SharedPage({ id }: { id: string }) {
  const route = `shared/${encodeURIComponent(id)}`;
  const [shared, setShared] = useState<SharedNotebook>();
  const [error, setError] = useState("");
  useTitle(shared?.share.title ?? "");
  useEffect(() => {
    call<SharedNotebook>("GET", route).then(setShared, (failure) => setError(messageOf(failure)));
  }, [route]);

  async function fork() {
    const copy = await call<Entry>("POST", `${route}/fork`);
    closeDialog();
    open(copy);
  }

  async function signInAndFork() {
    await checkSignIn();
    if (session.value?.user && !signedOut.value) await attempt(fork);
    else askToSignIn("Sign in to fork", fork);
  }

  if (error) return <DeadEnd title="This link does not work" message={error} />;
  if (!shared) return null;
  const { share } = shared;
  const addressOf = (path: string) => withPath(`/api/${route}/files`, path);
  const resolve: Resolver = (address) => {
    const path = within(folderOf(share.path), fileOf(address));
    return share.files.includes(path) ? addressOf(path) : "";
  };
  const files = share.files.map((path, index) => [
    index === 0 ? ", with " : ", ",
    <a key={path} href={addressOf(path)}>
      {path}
    </a>,
  ]);
  return (
    <>
      <header class="bar">
        <Brand compact />
        <span class="crumbs grow">
          <span>{share.title}</span>
        </span>
        <ThemeButton />
        <a class="button quiet" href={`/api/${route}/download`}>
          <Download aria-hidden /> <span class="label">Download</span>
        </a>
        <Button
          once
          look="primary"
          icon={GitFork}
          label="Fork"
          title="Copy it into your own files, to run and change"
          onClick={signInAndFork}
        />
      </header>
      <Reader {...shared} resolve={resolve}>
        <Notice tone="info">
          A snapshot from {dateAndTime(share.created)}
          {session.value?.mode === "hosted" && `, shared by ${share.owner}`}
          {files}. Fork it to run or verify it.
        </Notice>
        <Warnings of={share} />
      </Reader>
    </>
  );
}
