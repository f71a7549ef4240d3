import { HttpTransportType, HubConnectionBuilder, LogLevel } from "@microsoft/signalr";
import { signal } from "@preact/signals";
import type { EventPart, NotebookEvent, NotebookHub } from "../protocol";
import { checkSignIn, ownAddress, signedOut, unreachable } from "../shell/api";
import { messageOf } from "../shell/toasts";

const retryMilliseconds = 1500;

/** The connection over which one notebook is watched and changed. It comes back by itself, for as long as it takes. */
export class HubLink {
  readonly state = signal<"connecting" | "live" | "lost" | "signed out">("connecting");
  /** How much has come of a long event, such as a large notebook's snapshot. */
  readonly progress = signal<Pick<EventPart, "sent" | "total"> | null>(null);
  private stopped = false;
  private readonly connection = new HubConnectionBuilder()
    .withUrl(ownAddress("/hub/notebooks"), { transport: HttpTransportType.WebSockets, skipNegotiation: true })
    .configureLogging(LogLevel.None)
    .build();

  constructor(
    private readonly path: () => string,
    private readonly receive: (event: NotebookEvent) => void,
  ) {
    this.connection.onclose(() => this.retry());
    void this.connect();
  }

  async invoke<Name extends keyof NotebookHub>(name: Name, ...values: Parameters<NotebookHub[Name]>) {
    if (this.state.value !== "live") throw new Error(unreachable);
    try {
      return await this.connection.invoke<ReturnType<NotebookHub[Name]>>(name, ...values);
    } catch (error) {
      throw new Error(reasonOf(error) ?? (this.state.value === "live" ? messageOf(error) : unreachable));
    }
  }

  stop() {
    this.stopped = true;
    void this.connection.stop();
  }

  private async connect() {
    if (this.stopped) return;
    try {
      await this.connection.start();
    } catch {
      return this.retry();
    }
    const parts: string[] = [];
    this.connection.stream<NotebookEvent | EventPart>("WatchInParts", this.path()).subscribe({
      next: (event) => {
        if (event.type === "part") parts.push(event.text);
        this.progress.value = event.type === "part" && event.sent < event.total ? event : null;
        if (this.progress.value) return;
        this.state.value = "live";
        this.receive(event.type === "part" ? JSON.parse(parts.splice(0).join("")) : event);
      },
      complete: () => void this.connection.stop(),
      error: (error) => {
        const message = reasonOf(error);
        if (message) this.receive({ type: "closed", message });
        void this.connection.stop();
      },
    });
  }

  private async retry() {
    this.progress.value = null;
    if (this.stopped) return;
    if (this.state.value !== "signed out") this.state.value = "lost";
    // A socket does not say why it was refused.
    await checkSignIn();
    this.state.value = signedOut.value ? "signed out" : "lost";
    setTimeout(() => this.connect(), retryMilliseconds);
  }
}

const reasonOf = (error: unknown) => messageOf(error).split("HubException: ")[1];
