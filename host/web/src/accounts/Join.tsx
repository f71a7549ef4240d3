import { useEffect, useState } from "preact/hooks";
import type { Session } from "../protocol";
import { call } from "../shell/api";
import { Field, Form } from "../shell/Form";
import { navigate } from "../shell/navigation";
import { DeadEnd, Page } from "../shell/Page";
import { messageOf } from "../shell/toasts";
import { enter, NewPasswordFields, newPassword } from "./account";
import type { Invitation } from "./protocol";

/** Where an invitation or a password reset leads. */
export function Join({ code }: { code: string }) {
  const [invitation, setInvitation] = useState<Invitation>();
  const [error, setError] = useState("");
  useEffect(() => {
    const route = `account/invitations/${encodeURIComponent(code)}`;
    call<Invitation>("GET", route).then(setInvitation, (failure) => setError(messageOf(failure)));
  }, [code]);

  async function submit(field: (name: string) => string) {
    const name = invitation?.name ?? field("name").trim();
    if (enter(await call<Session>("POST", "account/join", { code, name, password: newPassword(field) }))) navigate("/");
  }

  if (error) return <DeadEnd title="This link does not work" message={error} />;
  if (!invitation) return null;
  const title = invitation.name ? `A new password for ${invitation.name}` : "Create your account";
  return (
    <Page title={title} narrow>
      <h1>{title}</h1>
      {!invitation.name && invitation.administrator && <p class="muted">You will be an administrator of this lab.</p>}
      <Form action={invitation.name ? "Set password" : "Create account"} onSubmit={submit}>
        {!invitation.name && (
          <Field name="name" label="Name" hint="Letters, digits, dots and dashes." autocomplete="username" />
        )}
        <NewPasswordFields />
      </Form>
    </Page>
  );
}
