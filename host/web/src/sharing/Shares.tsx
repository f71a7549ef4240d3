import { call, useResource } from "../shell/api";
import { Button } from "../shell/Button";
import { copyText } from "../shell/browser";
import { confirm } from "../shell/dialogs";
import { Notice } from "../shell/Notice";
import { Page } from "../shell/Page";
import { attempt, toast } from "../shell/toasts";
import { ago } from "../shell/words";
import type { Share } from "./protocol";

/** The user's own links. */
export function Shares() {
  const { value: shares, error, reload } = useResource<Share[]>("shares");

  async function copy(share: Share) {
    await copyText(`${location.origin}/s/${share.id}`);
    toast("Copied the link.", "good");
  }

  function revoke(share: Share) {
    const text = `The link to “${share.title}” will stop working. Forks and downloads that were made from it stay.`;
    confirm({ title: "Revoke this link?", text, action: "Revoke" }, () => call("DELETE", `shares/${share.id}`).then(reload));
  }

  return (
    <Page title="Shared">
      <div class="heading">
        <h1>Shared</h1>
      </div>
      {error && <Notice tone="bad">{error}</Notice>}
      {shares?.length === 0 && <p class="empty">You have shared nothing. Open a notebook and press Share.</p>}
      <table class="list">
        <tbody>
          {shares?.map((share) => (
            <tr key={share.id}>
              <td>
                <a href={`/s/${share.id}`}>{share.title}</a>
              </td>
              <td class="muted roomy">{share.path}</td>
              <td class="tight muted roomy">{ago(share.created)}</td>
              <td class="tight">
                <Button look="small" label="Copy link" onClick={() => attempt(() => copy(share))} />{" "}
                <Button look="quiet small" label="Revoke" onClick={() => revoke(share)} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Page>
  );
}
