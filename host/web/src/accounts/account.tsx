import { batch } from "@preact/signals";
import type { Session } from "../protocol";
import { call, checkSignIn, session, signedOut } from "../shell/api";
import { closeDialog, Dialog, openDialog } from "../shell/dialogs";
import { Field, Form } from "../shell/Form";
import { toast } from "../shell/toasts";

/** Takes on a new sign-in. Another user gets a fresh page instead, so that nothing passes from one to the next. */
export function enter(next: Session) {
  const owner = session.value?.user;
  if (owner && owner.name !== next.user?.name) {
    location.assign(location.pathname.startsWith("/s/") ? location.pathname : "/");
    return false;
  }
  batch(() => {
    session.value = next;
    signedOut.value = false;
  });
  return true;
}

/** Loads the page afresh, so that nothing of the user's stays in it. */
export async function signOut() {
  await call("POST", "account/sign-out").catch((error) => {
    if (!signedOut.value) throw error;
  });
  location.assign("/sign-in");
}

export function changePassword() {
  async function submit(field: (name: string) => string) {
    await call("POST", "account/password", { current: field("current"), password: newPassword(field) });
    // A request that was under way with the old cookie has been refused.
    await checkSignIn();
    closeDialog();
    toast("Your password is changed.", "good");
  }

  openDialog(
    <Dialog title="Change password">
      <Form action="Change" onSubmit={submit} onCancel={closeDialog}>
        <Field secret name="current" label="Current password" autocomplete="current-password" />
        <NewPasswordFields />
      </Form>
    </Dialog>,
  );
}

export function NewPasswordFields() {
  return (
    <>
      <Field secret name="password" label="New password" hint="At least 10 characters." autocomplete="new-password" />
      <Field secret name="again" label="The same again" autocomplete="new-password" />
    </>
  );
}

export function newPassword(field: (name: string) => string) {
  if (field("password") !== field("again")) throw new Error("The two passwords differ. Type them again.");
  return field("password");
}
