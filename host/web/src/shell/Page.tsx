import { KeyRound, LogOut, UserRound } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { changePassword, signOut } from "../accounts/account";
import { session, signedOut } from "./api";
import { Brand, ThemeButton } from "./Brand";
import { Menu } from "./Menu";
import { Notice } from "./Notice";
import { useTitle, visit } from "./navigation";

/** The frame of every page that is not an editor. */
export function Page({ title, narrow, children }: { title: string; narrow?: boolean; children: ComponentChildren }) {
  useTitle(title);
  const user = signedOut.value ? null : session.value?.user;
  const hosted = session.value?.mode === "hosted";
  return (
    <>
      <header class="bar">
        <Brand />
        {user && (
          <nav class="row sections" aria-label="Sections">
            <Section address="/" name="Files" />
            <Section address="/studies" name="Studies" />
            <Section address="/shares" name="Shared" />
            <Section address="/manual" name="Manual" />
            {hosted && user.administrator && <Section address="/users" name="Users" />}
          </nav>
        )}
        <span class="grow" />
        <ThemeButton />
        {user && hosted && (
          <Menu
            label={user.name}
            icon={UserRound}
            look="quiet"
            items={[
              { label: "Change password…", icon: KeyRound, action: changePassword },
              { label: "Sign out", icon: LogOut, action: signOut },
            ]}
          />
        )}
      </header>
      <main class={narrow ? "page narrow stack" : "page"}>{children}</main>
    </>
  );
}

function Section({ address, name }: { address: string; name: string }) {
  const isCurrent = visit.value.address === address || visit.value.address.startsWith(`${address}/`);
  return (
    <a class="button quiet" href={address} aria-current={isCurrent ? "page" : undefined}>
      {name}
    </a>
  );
}

/** What stands in place of a page that cannot be shown. */
export function DeadEnd({ title, message, children }: { title: string; message: string; children?: ComponentChildren }) {
  return (
    <Page title={title} narrow>
      <h1>{title}</h1>
      <Notice tone="warning">{message}</Notice>
      <div class="row">
        <a class="button" href="/">
          Go to the home page
        </a>
        {children}
      </div>
    </Page>
  );
}
