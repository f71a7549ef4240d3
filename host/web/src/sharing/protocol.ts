import type { Cell } from "../protocol";

/** POST /api/verify {path}. Answers when the rerun ends; aborting the request cancels it. */
export interface Verification {
  kind: "reproduced" | "differs" | "nothingRecorded";
  /** One sentence. Like the others here, it calls a cell by the count that is shown beside it. */
  message: string;
  /** The place of the first cell that differs, counted from 1, and both of its values in plain text. */
  cell: number | null;
  cellId: string | null;
  recorded: string | null;
  rerun: string | null;
  /** Changes of code, input, layout or version, and corrections, a sentence each. */
  changes: string[];
  /** The cells whose outputs were not compared. Several may share a sentence. */
  notCompared: { cell: number; cellId: string; message: string }[];
}

// Sharing
//   POST   /api/shares/preview {path}    -> PackingList; publishes nothing
//   POST   /api/shares {path, files?}    -> Share; its link is /s/{id}. `files` are paths, by default the list's included ones
//   GET    /api/shares                   -> Share[], the user's own, newest first
//   DELETE /api/shares/{id}              revokes it
//   GET    /api/shared/{id}              -> SharedNotebook, open to anyone
//   GET    /api/shared/{id}/files?path=  -> one of its files, as an attachment; open to anyone
//   GET    /api/shared/{id}/download     -> the .ipynb, or a .zip if it has files; open to anyone
//   POST   /api/shared/{id}/fork         -> Entry of the notebook, in a new folder with its files
export interface PackingList {
  files: PackingItem[];
  warnings: string[];
}

export interface PackingItem {
  path: string;
  size: number;
  use: "read" | "picture" | "link";
  included: boolean;
  /** Why a file that was read is not included, to follow its name. */
  note: string | null;
}

export interface Share {
  id: string;
  /** For its owner, the notebook's path in the workspace; for a visitor, its path in the snapshot. */
  path: string;
  title: string;
  owner: string;
  created: string;
  /** The paths of the other files in the snapshot. */
  files: string[];
  /** What a visitor could not reproduce, such as an input that has changed since the run. */
  warnings: string[];
}

export interface SharedNotebook {
  share: Share;
  cells: Cell[];
  labVersion: string | null;
  engineVersion: string | null;
}
