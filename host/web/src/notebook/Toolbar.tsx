import {
  Download,
  Eraser,
  FastForward,
  FileCode,
  History,
  Keyboard,
  PanelLeft,
  Pencil,
  Play,
  Redo2,
  Replace,
  RotateCcw,
  Save,
  Share2,
  ShieldCheck,
  Square,
  Undo2,
} from "lucide-preact";
import { InsertMenu } from "../editor/InsertMenu";
import { ManualButton } from "../manual/ManualRoute";
import { textOf } from "../reading/nbformat";
import { ShareDialog } from "../sharing/ShareDialog";
import { VerifyDialog } from "../sharing/VerifyDialog";
import { Brand, ThemeButton } from "../shell/Brand";
import { Button } from "../shell/Button";
import { openDialog } from "../shell/dialogs";
import { Menu } from "../shell/Menu";
import { Crumbs } from "../workspace/Crumbs";
import { downloadFile, exportNotebook, rename } from "../workspace/fileActions";
import { HistoryDialog } from "./HistoryDialog";
import { ReplaceDialog } from "./ReplaceDialog";
import { keepVersion, restart, showShortcuts } from "./shortcuts";
import type { Workbench } from "./Workbench";

export function Toolbar({ bench, onOutline }: { bench: Workbench; onOutline: () => void }) {
  const { notebook } = bench;
  const path = notebook.path.value;
  const share = () => openDialog(<ShareDialog notebook={notebook} />);
  const verify = () => openDialog(<VerifyDialog notebook={notebook} onShow={(id) => bench.focus({ id })} />);
  const askName = () => rename({ path, kind: "notebook" });
  const onceSaved = (action: (path: string) => unknown) => () => notebook.saveNow().then(() => action(path));

  return (
    <header class="bar">
      <Brand compact />
      <Button look="quiet icon outline-button" icon={PanelLeft} label="Outline" onClick={onOutline} />
      <Crumbs path={path} onRename={askName} />
      <SaveStatus bench={bench} />
      <span class="grow" />
      <KernelStatus bench={bench} />
      <Button look="primary" icon={Play} label="Run all" onClick={() => bench.run(bench.cells)} />
      <Button look="quiet" icon={Square} label="Stop" disabled={!notebook.working.value} onClick={notebook.stop} />
      <Button look="quiet roomy" icon={RotateCcw} label="Restart" onClick={() => restart(bench, false)} />
      <span class="divider roomy" />
      <InsertMenu bench={bench} />
      <Button look="quiet roomy" icon={ShieldCheck} label="Verify" title="Rerun from scratch, and compare" onClick={verify} />
      <Button look="quiet roomy" icon={Share2} label="Share" onClick={share} />
      <ManualButton page="notebooks" />
      <ThemeButton />
      <Menu
        label="Notebook actions"
        items={[
          { label: "Restart and run all", icon: FastForward, action: () => restart(bench, true) },
          { label: "Restart the kernel", icon: RotateCcw, keys: "0 0", action: () => restart(bench, false) },
          { label: "Clear all outputs", icon: Eraser, action: () => bench.clearOutputs(bench.cells) },
          {
            label: "Find and replace…",
            icon: Replace,
            keys: "F",
            action: () => openDialog(<ReplaceDialog bench={bench} />),
          },
          { label: "Undo a change to cells", icon: Undo2, keys: "Z", action: bench.undo },
          { label: "Redo a change to cells", icon: Redo2, keys: "Shift+Z", action: bench.redo },
          "-",
          { label: "Keep this version", icon: Save, keys: "Ctrl+S", action: () => keepVersion(bench) },
          { label: "History…", icon: History, action: () => openDialog(<HistoryDialog notebook={notebook} />) },
          { label: "Rename…", icon: Pencil, action: askName },
          "-",
          { label: "Verify…", icon: ShieldCheck, action: verify },
          { label: "Share…", icon: Share2, action: share },
          { label: "Download as .ipynb", icon: Download, action: onceSaved(downloadFile) },
          { label: "Export as HTML", icon: FileCode, action: onceSaved(exportNotebook) },
          "-",
          { label: "Keyboard shortcuts", icon: Keyboard, keys: "H", action: showShortcuts },
        ]}
      />
      <StudyLine bench={bench} />
    </header>
  );
}

export function SaveStatus({ bench: { notebook } }: { bench: Workbench }) {
  const { state } = notebook.save.value;
  const waiting = notebook.unsent.value || state === "pending";
  const failed = state === "failed" || (waiting && notebook.link.state.value !== "live");
  return (
    <span class={`save-status roomy ${failed ? "bad" : "muted"}`}>{failed ? "Not saved" : waiting ? "Saving…" : "Saved"}</span>
  );
}

/** Repeats the running cell's progress bar along the toolbar's edge, as the cell may be out of sight. */
function StudyLine({ bench }: { bench: Workbench }) {
  const outputs = bench.cells.find((cell) => cell.run.state === "running")?.outputs ?? [];
  const bar = outputs
    .map(
      (output) =>
        "data" in output &&
        /^<div class="lab-progress"><progress value="(\d+)" max="(\d+)"/.exec(textOf(output.data?.["text/html"])),
    )
    .find(Boolean);
  return bar ? <progress class="study-line" value={Number(bar[1])} max={Number(bar[2])} aria-hidden /> : null;
}

const kernelWords = { none: "No kernel", starting: "Starting…", idle: "Ready", busy: "Running", stopping: "Stopping…" };

/** What the kernel is doing. While a cell runs, this leads to it. */
function KernelStatus({ bench }: { bench: Workbench }) {
  const state = bench.notebook.kernel.value;
  const running = bench.cells.find((cell) => cell.run.state === "running");
  const queued = bench.cells.filter((cell) => cell.run.state === "queued").length;
  const words = <span class="label">{kernelWords[state] + (state === "busy" && queued > 0 ? `, ${queued} to go` : "")}</span>;
  return (
    <span class="kernel-status" role="status" data-state={state}>
      {running ? (
        <button type="button" class="button quiet" title="Go to the running cell" onClick={() => bench.focus(running)}>
          {words}
        </button>
      ) : (
        <span title={state === "none" ? "A kernel starts when you run a cell" : undefined}>{words}</span>
      )}
    </span>
  );
}
