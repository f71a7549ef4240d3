import "./accounts.css";
import { useEffect } from "preact/hooks";
import type { Session } from "../protocol";
import { call, session, signedOut } from "../shell/api";
import { Button } from "../shell/Button";
import { closeDialog, Dialog, openDialog } from "../shell/dialogs";
import { Field, Form } from "../shell/Form";
import { Notice } from "../shell/Notice";
import { navigate } from "../shell/navigation";
import { Page } from "../shell/Page";
import { enter } from "./account";

/** Stands in for any page that needs an account, and gives way to that page afterwards. */
export function SignIn() {
  useEffect(closeDialog, []);
  return (
    <Page title="Sign in" narrow>
      <h1>Sign in</h1>
      {signedOut.value && <Notice tone="warning">Your sign-in has ended. Sign in again to carry on.</Notice>}
      <SignInForm onSignedIn={() => location.pathname === "/sign-in" && navigate("/")} />
    </Page>
  );
}

/** Lies over an editor, which must stay as it is: it may hold text that the lab has not got. */
export function SignedOutBanner() {
  if (!signedOut.value) return null;
  const who = session.value?.mode === "hosted" ? `as ${session.value.user?.name}` : "again";
  const signIn = <Button look="small" label="Sign in again" onClick={() => askToSignIn("Sign in again", closeDialog)} />;
  return (
    <div class="signed-out">
      <Notice tone="warning" actions={signIn}>
        You are signed out. What you type stays in this tab, and is saved once you sign in {who}.
      </Notice>
    </div>
  );
}

export function askToSignIn(title: string, onSignedIn: () => unknown) {
  openDialog(
    <Dialog title={title}>
      <SignInForm onSignedIn={onSignedIn} />
    </Dialog>,
  );
}

function SignInForm({ onSignedIn }: { onSignedIn: () => unknown }) {
  const hosted = session.value?.mode === "hosted";

  async function submit(field: (name: string) => string) {
    const pasted = field("token").trim();
    const token = URL.canParse(pasted) ? (new URL(pasted).searchParams.get("token") ?? pasted) : pasted;
    const proof = hosted ? { name: field("name").trim(), password: field("password") } : { token };
    if (enter(await call<Session>("POST", "account/sign-in", proof))) await onSignedIn();
  }

  return (
    <Form action="Sign in" onSubmit={submit}>
      {hosted ? (
        <>
          <Field name="name" label="Name" initial={session.value?.user?.name} autocomplete="username" />
          <Field secret name="password" label="Password" autocomplete="current-password" />
          <p class="muted">For an account or a new password, ask the lab's administrator for a link.</p>
        </>
      ) : (
        <Field secret name="token" label="Token" hint="Paste the address that the lab printed when it started, or its token." />
      )}
    </Form>
  );
}
