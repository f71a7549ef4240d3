// The routes of the Studies page.
//   GET  /api/studies              -> Studies; on a hosted lab, the user's own studies, or everyone's for an administrator
//   POST /api/studies/{id}/cancel
export interface Studies {
  studies: StudyStatus[];
  workers: WorkerStatus[];
  /** The notebooks of the user's own studies that still exist. */
  notebooks: string[];
}

export interface StudyStatus {
  id: string;
  title: string;
  owner: string;
  /** The path, in its owner's workspace, of the notebook that started it. */
  notebook: string | null;
  /** An interrupted study met a restart, and cannot go on without its kernel. */
  state: "running" | "done" | "cancelled" | "failed" | "interrupted";
  done: number;
  total: number;
  /** The study decides as it goes how many runs it needs. */
  totalIsEstimate: boolean;
  /** How many of the done runs came from the store. */
  cached: number;
  started: string;
  elapsedSeconds: number;
  /** Taken up again after the lab was restarted. */
  resumed: boolean;
  secondsLeft: number | null;
  error: string | null;
}

export interface WorkerStatus {
  name: string;
  cores: number;
  busy: number;
  completed: number;
  isLab: boolean;
  state: "ready" | "leaving" | "unreachable" | "refused";
}
