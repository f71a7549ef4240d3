// Accounts. The first two routes exist in both modes; the rest on a hosted lab alone.
//   POST /api/account/sign-in {name, password}, or {token} on a personal lab -> Session; 401 wrong, 429 locked out
//   POST /api/account/sign-out
//   GET  /api/account/invitations/{code}            -> Invitation, open to anyone; 404 if used, withdrawn or expired
//   POST /api/account/join {code, name, password}   -> Session; makes the account, or sets the new password, and signs in
//   POST /api/account/password {current, password}
// For an administrator:
//   GET    /api/admin/users                         -> User[]
//   POST   /api/admin/users/{name}/reset            -> Link at which that user chooses a new password; 409 if locked
//   POST   /api/admin/users/{name}/lock {locked}    shuts the user out, or lets them in again
//   POST   /api/admin/invitations {administrator}   -> Link
//   GET    /api/admin/invitations                   -> OpenInvitation[], reset links included
//   DELETE /api/admin/invitations/{id}              withdraws it
// Any request may name its page's user, in the header X-Lab-User or the query's `user`. Under another user's cookie, it then
// counts as a stranger's.
export interface Invitation {
  /** Set if the link resets this user's password; null if it makes a new account. */
  name: string | null;
  administrator: boolean;
}

export interface OpenInvitation extends Invitation {
  id: string;
  /** Empty if it was made at the lab's terminal, and null if that was not recorded. */
  author: string | null;
  expires: string;
}

export interface Link {
  /** /join/{code} */
  path: string;
  expires: string;
  id: string;
}

export interface User {
  name: string;
  administrator: boolean;
  locked: boolean;
  lockedBy: "administrator" | "wrongPasswords" | null;
  /** When a lock for wrong passwords ends by itself. */
  lockedUntil: string | null;
}
