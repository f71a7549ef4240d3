/**
 * Everything that passes between the browser and the lab.
 *
 * A `path` is relative to the user's workspace, with forward slashes; "" is its root. Times are ISO 8601.
 * A failed HTTP call answers with a `Failure`: 400 bad input, 401 not signed in, 403 forbidden, 404, 409 stale or taken,
 * 413 too large, 422 damaged file, 429 past a limit, 507 disk full. A cookie carries the sign-in, and `/?token=T` sets it.
 *
 * Any GET outside /api, /hub and the client's own files answers with index.html: with status 401 for a stranger, except
 * at /s/{share}, /sign-in and /join/{code}, which the lab's links point to. Files under /assets are cached for ever.
 * The content policy allows scripts, fonts and connections from the lab alone (no inline script, no eval), inline styles,
 * and images from the lab, data: and blob:.
 */
export interface Failure {
  message: string;
}

/** GET /api/session, open to anyone. */
export interface Session {
  mode: "personal" | "hosted";
  /** Null for a stranger. On a personal lab, the holder of the token is an administrator. */
  user: { name: string; administrator: boolean } | null;
  labVersion: string;
  uploadLimitBytes: number;
}

// Files
//   GET    /api/files?path=                 -> Entry[], folders first
//   GET    /api/examples                    -> Example[]
//   POST   /api/examples/open {name}        -> Entry: the workspace's copy, made afresh if it is gone
//   POST   /api/files {folder, kind, name?} -> Entry; kind is "notebook", "folder" or "text"; the name defaults to "Untitled"
//   GET    /api/files/text?path=            -> TextFile
//   PUT    /api/files/text?path= TextFile   -> TextFile with the new version; 409 if the file has changed since `version`
//   POST   /api/files/diagnostics {code}    -> Diagnostic[]: the mistakes in a YAML text; no table that it names is read
//   POST   /api/files/upload?path=  (bytes) -> Entry; takes a free name; a .dib becomes an .ipynb.
//                                              With &replace=true, an old notebook goes to its history, another file to the trash
//   POST   /api/files/import {path}         -> Entry: an .ipynb made from a .dib that is in the workspace
//   GET    /api/files/download?path=        -> the bytes, as an attachment (an <img> may point at it)
//   GET    /api/files/export?path=          -> a notebook as one HTML file, as an attachment
//   POST   /api/files/rename {path, to}     -> Entry; `to` is the whole new path, so it also moves; 409 if it is taken
//   POST   /api/files/duplicate {path}      -> Entry
//   DELETE /api/files?path=                 -> TrashItem
//   GET    /api/trash                       -> TrashItem[], newest first
//   POST   /api/trash/{id}/restore          -> Entry
//   DELETE /api/trash/{id}, DELETE /api/trash   for good
export interface Entry {
  name: string;
  path: string;
  kind: "folder" | "notebook" | "text" | "file";
  size: number;
  modified: string;
  /** Whether a notebook has a kernel. */
  running: boolean;
}

export interface Example {
  name: string;
  title: string;
  /** The first paragraph, in Markdown. */
  summary: string;
  /** The first chart among its outputs, as a Plotly figure, for a thumbnail. */
  chart: unknown | null;
}

export interface TextFile {
  text: string;
  version: string;
}

export interface TrashItem {
  id: string;
  path: string;
  deleted: string;
}

// Notebooks. Outputs are nbformat's own, except that text is always one string, never a list of lines.
/** By MIME type: text/plain, text/html, text/markdown, image/*, application/vnd.plotly.v1+json (an object), … */
export type MimeBundle = Record<string, unknown>;

export type Output =
  | { output_type: "stream"; name: "stdout" | "stderr"; text: string }
  | { output_type: "display_data" | "execute_result"; data: MimeBundle; metadata: Record<string, unknown> }
  | { output_type: "error"; ename: string; evalue: string; traceback: string[] };

export type CellType = "code" | "markdown" | "raw";

export interface Cell {
  id: string;
  type: CellType;
  source: string;
  /** Rises with each change of the source. A cell that has just been inserted is at 0. */
  version: number;
  outputs: Output[];
  metadata: Record<string, unknown>;
  /** Markdown refers to these as `attachment:NAME`. */
  attachments: Record<string, MimeBundle> | null;
  run: CellRun;
}

export interface CellRun {
  state: "idle" | "queued" | "running";
  executionCount: number | null;
  /** The source has changed since its outputs were made. */
  stale: boolean;
  /** How long the last run took, if it was since the notebook was opened. */
  seconds: number | null;
  /** Set on a cell in another language than C#, which a run passes over. */
  language: string | null;
  /** It failed for want of a name, and some cell above has not run in this kernel. */
  needsAbove: boolean;
}

export type KernelState = "none" | "starting" | "idle" | "busy" | "stopping";

export interface SaveState {
  state: "saved" | "pending" | "failed";
  /** Why the save failed. The old file is whole, and the lab keeps trying. */
  error: string | null;
}

export interface Notebook {
  /** Names this opening of the notebook on the server, in calls below. It outlives a rename. */
  id: string;
  path: string;
  cells: Cell[];
  kernel: KernelState;
  save: SaveState;
  /** The last notice about the kernel, for a tab that was closed when it came. */
  notice: string | null;
}

/**
 * The SignalR hub is /hub/notebooks (JSON; WebSockets with skipNegotiation work). `stream("Watch", path)` yields these in
 * order, a snapshot first. After a reconnection, watch again. Every tab gets every event, its own edits included.
 */
export type NotebookEvent =
  /** Replaces everything. Comes again after an edit on disk, a restore from history, or if the tab falls far behind. */
  | { type: "snapshot"; notebook: Notebook }
  /** The notebook cannot be opened, or was deleted. The stream ends. */
  | { type: "closed"; message: string }
  | { type: "renamed"; path: string }
  | { type: "inserted"; index: number; cell: Cell }
  | { type: "deleted"; cellId: string }
  | { type: "moved"; cellId: string; index: number }
  /** Anything but the cell's text has changed. */
  | { type: "replaced"; cell: Cell }
  /** `by` is the `tab` that was passed to SetSource. */
  | { type: "source"; cellId: string; source: string; version: number; by: string }
  | { type: "run"; cellId: string; run: CellRun; metadata: Cell["metadata"] }
  | { type: "cleared"; cellId: string }
  /** Sets outputs[index]: a new output at the end, or an update such as a progress bar's. */
  | { type: "output"; cellId: string; index: number; output: Output }
  /** Adds text to the stream output at outputs[index]. */
  | { type: "text"; cellId: string; index: number; text: string }
  | { type: "kernel"; state: KernelState }
  | { type: "save"; save: SaveState }
  /** To show to the user: a kernel was killed or reclaimed, or the file was changed on disk. */
  | { type: "notice"; message: string };

/** `stream("WatchInParts", path)` yields the same, but a long event as pieces of its JSON. The last has `sent` at `total`. */
export interface EventPart {
  type: "part";
  text: string;
  sent: number;
  total: number;
}

/**
 * `invoke(name, ...arguments)`; pass every argument. One connection's calls are handled in order, so an edit followed by Run
 * runs the new text. An edit resolves once it is on disk, or once a "save" event has told why it is not. A refusal rejects,
 * with the message for the user after "HubException: ".
 */
export interface NotebookHub {
  /** Refused if the cell is no longer at `baseVersion`, unless every change since came from this same `tab`. */
  SetSource(notebookId: string, cellId: string, source: string, baseVersion: number, tab: string): SourceResult;
  /** Also pastes, and undoes a deletion: pass the whole old Cell. An id that is missing or taken is replaced. Returns the id. */
  Insert(notebookId: string, index: number, cell: Pick<Cell, "type" | "source"> & Partial<Cell>): string;
  Delete(notebookId: string, cellId: string): void;
  /** `index` is where the cell ends up. */
  Move(notebookId: string, cellId: string, index: number): void;
  /** "code" also makes a cell of another language C#. */
  SetType(notebookId: string, cellId: string, type: CellType): void;
  /** Sets metadata.tags, such as "parameters". */
  SetTags(notebookId: string, cellId: string, tags: string[]): void;
  ClearOutputs(notebookId: string, cellIds: string[]): void;
  /** Undoes SetType or ClearOutputs: the cells of these ids become as given, except for their text. */
  PutBack(notebookId: string, cells: Cell[]): void;
  /** Queues the C# cells among these, and returns at once. A cell that fails empties the queue. */
  Run(notebookId: string, cellIds: string[]): void;
  /** Empties the queue and cancels the running cell; kills the kernel if it will not stop. */
  Stop(notebookId: string): void;
  /** Ends the kernel. The next Run, which may follow at once, gets a fresh one. */
  Restart(notebookId: string): void;
  /** Saves now, and keeps this version in the history. */
  Save(notebookId: string): SaveState;
}

/** If not accepted, `source` is the newer text that was kept. */
export interface SourceResult {
  accepted: boolean;
  version: number;
  source: string;
}

// Help while typing. POST /api/notebooks/{notebookId}/… {code, position, cellId}. Positions are UTF-16 offsets into `code`.
// The cells above `cellId` count even if they have not run.
// Documentation is plain text. The first such call starts the notebook's kernel.
/** …/completions, filtered by what has been typed. `from`..`to` is replaced. `kind` is Class, Method, Property, Keyword, … */
export interface Completions {
  from: number;
  to: number;
  items: { label: string; insertText: string; kind: string }[];
}

/** …/hover, or null. */
export interface Hover {
  from: number;
  to: number;
  signature: string;
  documentation: string;
}

/** …/signatures, or null. */
export interface Signatures {
  signatures: { label: string; documentation: string; parameters: { label: string; documentation: string }[] }[];
  activeSignature: number;
  activeParameter: number;
}

/** …/diagnostics answers with a list of these. */
export interface Diagnostic {
  from: number;
  to: number;
  severity: "error" | "warning";
  message: string;
}

// History
//   GET  /api/notebooks/{notebookId}/history               -> Version[], newest first
//   GET  /api/notebooks/{notebookId}/history/{id}          -> Cell[]
//   POST /api/notebooks/{notebookId}/history/{id}/restore  -> Version: the one that it replaces, which is kept first
export interface Version {
  id: string;
  saved: string;
  size: number;
}
