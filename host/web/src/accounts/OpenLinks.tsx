import { call } from "../shell/api";
import { Button } from "../shell/Button";
import { confirm } from "../shell/dialogs";
import { dateAndTime } from "../shell/words";
import type { OpenInvitation } from "./protocol";

/** Enough of a link's id to tell it from the others. */
export const numberOf = ({ id }: { id: string }) => `#${id.slice(0, 6)}`;

const purposeOf = ({ name, administrator }: OpenInvitation) =>
  name ? `A new password for ${name}` : `Invitation for ${administrator ? "an administrator" : "a user"}`;

const originOf = ({ author }: OpenInvitation) =>
  author === null ? "" : `, made ${author ? `by ${author}` : "at the terminal"}`;

/** The invitations and reset links that still work. */
export function OpenLinks({ links, reload }: { links: OpenInvitation[]; reload: () => unknown }) {
  function withdraw(link: OpenInvitation) {
    const text = `The link ${numberOf(link)} will stop working. You can make another.`;
    confirm({ title: "Withdraw this link?", text, action: "Withdraw" }, () =>
      call("DELETE", `admin/invitations/${link.id}`).finally(reload),
    );
  }

  if (links.length === 0) return null;
  return (
    <section class="open-links" aria-labelledby="open-links">
      <h2 id="open-links">Open links</h2>
      <table class="list accounts">
        <tbody>
          {links.map((link) => (
            <tr key={link.id}>
              <td>
                {purposeOf(link)}
                <small class="muted">
                  {numberOf(link)}
                  {originOf(link)}, works until {dateAndTime(link.expires)}
                </small>
              </td>
              <td class="tight">
                <Button look="small" label="Withdraw" onClick={() => withdraw(link)} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
