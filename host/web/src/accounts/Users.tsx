import "./accounts.css";
import { UserPlus } from "lucide-preact";
import { LinkBox } from "../sharing/LinkBox";
import { call, session, useResource } from "../shell/api";
import { Button } from "../shell/Button";
import { confirm, Dialog, openDialog } from "../shell/dialogs";
import { Notice } from "../shell/Notice";
import { Page } from "../shell/Page";
import { attempt } from "../shell/toasts";
import { dateAndTime } from "../shell/words";
import { numberOf, OpenLinks } from "./OpenLinks";
import type { Link, OpenInvitation, User } from "./protocol";

const routeOf = (user: User) => `admin/users/${encodeURIComponent(user.name)}`;

/** The administrator's page. */
export function Users() {
  const users = useResource<User[]>("admin/users");
  const links = useResource<OpenInvitation[]>("admin/invitations");
  const reload = () => Promise.all([users.reload(), links.reload()]);
  const invite = (administrator: boolean) => showLink("Invitation", "admin/invitations", { administrator }).then(reload);

  return (
    <Page title="Users">
      <div class="heading">
        <h1>Users</h1>
        <Button once label="Invite an administrator" onClick={() => invite(true)} />
        <Button once look="primary" icon={UserPlus} label="Invite a user" onClick={() => invite(false)} />
      </div>
      {users.error && <Notice tone="bad">{users.error}</Notice>}
      <table class="list accounts">
        <tbody>
          {users.value?.map((user) => (
            <UserRow key={user.name} user={user} reload={reload} />
          ))}
        </tbody>
      </table>
      <OpenLinks links={links.value ?? []} reload={reload} />
    </Page>
  );
}

function UserRow({ user, reload }: { user: User; reload: () => unknown }) {
  const setLocked = (locked: boolean) => call("POST", `${routeOf(user)}/lock`, { locked }).then(reload);
  const reset = () => showLink(`A new password for ${user.name}`, `${routeOf(user)}/reset`).then(reload);

  function lock() {
    const links = user.administrator ? " The invitations and reset links that they made stop working." : "";
    const text = `${user.name} is signed out at once, and their kernels and studies are ended.${links} Their files stay.`;
    confirm({ title: `Lock ${user.name}?`, text, action: "Lock" }, () => setLocked(true));
  }

  return (
    <tr>
      <td>
        {user.name}
        <small class="muted">
          {user.administrator ? "Administrator" : "User"}
          {user.lockedBy === "administrator" && <span class="bad">, locked by an administrator</span>}
          {user.lockedUntil && `, kept out by five wrong passwords until ${dateAndTime(user.lockedUntil)}`}
        </small>
      </td>
      <td>
        <div class="row end">
          {user.locked && <Button once look="small" label="Unlock" onClick={() => attempt(() => setLocked(false))} />}
          {user.lockedBy !== "administrator" && (
            <>
              <Button once look="small" label="Reset password" onClick={reset} />
              <Button once look="small" label="Lock" disabled={user.name === session.value?.user?.name} onClick={lock} />
            </>
          )}
        </div>
      </td>
    </tr>
  );
}

function showLink(title: string, route: string, body?: object) {
  return attempt(async () => {
    const link = await call<Link>("POST", route, body);
    openDialog(
      <Dialog title={title}>
        <div class="stack">
          <p>Send this link to the person it is for. It works once, until {dateAndTime(link.expires)}.</p>
          <LinkBox path={link.path} label="Link" />
          <p class="muted">It cannot be shown again. To withdraw it, look for {numberOf(link)} under Open links.</p>
        </div>
      </Dialog>,
    );
  });
}
