import "../reading/cells.css";
import "./notebook.css";
import { X } from "lucide-preact";
import { useCallback, useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Resolver } from "../outputs/markdown";
import { cellElement, Outline } from "../reading/Outline";
import { Button } from "../shell/Button";
import { Notice } from "../shell/Notice";
import { relabel, useTitle } from "../shell/navigation";
import { DeadEnd, Page } from "../shell/Page";
import { fileSize } from "../shell/words";
import { addressBeside, addressOf, nameOf } from "../workspace/paths";
import { CellDrawing } from "./CellDrawing";
import { AddButtons, CellView } from "./CellView";
import { hasFailed } from "./cellEvents";
import { LiveNotebook } from "./LiveNotebook";
import { keyListener } from "./shortcuts";
import { Toolbar } from "./Toolbar";
import { Workbench } from "./Workbench";

export function NotebookPage({ path }: { path: string }) {
  const notebook = useMemo(() => new LiveNotebook(path), [path]);
  useEffect(() => () => notebook.leave(), [notebook]);
  if (notebook.closed.value) return <Closed notebook={notebook} reason={notebook.closed.value} />;
  return notebook.loaded.value ? <Desk notebook={notebook} /> : <Opening notebook={notebook} />;
}

function Opening({ notebook }: { notebook: LiveNotebook }) {
  const progress = notebook.link.progress.value;
  return (
    <div class="page stack opening">
      <Alerts notebook={notebook} />
      {progress && (
        <label class="field">
          Opening {nameOf(notebook.path.value)}: {fileSize(progress.sent)} of {fileSize(progress.total)}
          <progress value={progress.sent} max={progress.total} />
        </label>
      )}
    </div>
  );
}

function Closed({ notebook, reason }: { notebook: LiveNotebook; reason: string }) {
  const title = nameOf(notebook.path.value);
  const unsent = notebook.unsentTexts.value.join("\n\n");
  if (!unsent.trim()) return <DeadEnd title={title} message={reason} />;
  return (
    <Page title={title}>
      <div class="stack">
        <h1>{title}</h1>
        <Notice tone="bad">{reason}</Notice>
        <label class="field">
          This text was typed here and not saved. Copy it before you leave.
          <textarea class="input unsent" readOnly value={unsent} />
        </label>
      </div>
    </Page>
  );
}

function Desk({ notebook }: { notebook: LiveNotebook }) {
  const bench = useMemo(() => new Workbench(notebook), [notebook]);
  const [outlined, setOutlined] = useState(false);
  const path = notebook.path.value;
  const resolve = useCallback<Resolver>((address, use) => addressBeside(path, address, use), [path]);
  const { cells } = bench;

  useTitle(`${notebook.working.value ? "▶ " : ""}${nameOf(path).replace(/\.ipynb$/, "")}`);
  useEffect(() => relabel(addressOf({ kind: "notebook", path })), [path]);
  useEffect(() => () => bench.leave(), [bench]);
  useRevealedFailure(bench);

  useLayoutEffect(() => {
    const listener = keyListener(bench);
    document.addEventListener("keydown", listener);
    const last = bench.cells.at(-1);
    if (bench.cells.length <= 2 && last?.source === "") bench.focus(last, "edit");
    return () => document.removeEventListener("keydown", listener);
  }, [bench]);

  function jump(cellId: string) {
    setOutlined(false);
    bench.select(cellId);
    cellElement(cellId)?.focus({ preventScroll: true });
  }

  if (bench.drawn) {
    return (
      <CellDrawing bench={bench} cell={bench.drawn}>
        <Alerts notebook={notebook} />
      </CellDrawing>
    );
  }
  return (
    <>
      <Toolbar bench={bench} onOutline={() => setOutlined(!outlined)} />
      <div class="desk">
        <Outline cells={cells} open={outlined} onJump={jump} />
        <main class="sheet">
          <Alerts notebook={notebook} />
          {cells.map((cell, index) => (
            <CellView key={cell.id} bench={bench} cell={cell} index={index} resolve={resolve} />
          ))}
          <div class="row ending">
            <AddButtons bench={bench} index={cells.length} />
          </div>
        </main>
      </div>
    </>
  );
}

/** When a run of several cells ends in an error, brings that cell into view, unless the user is typing. */
function useRevealedFailure(bench: Workbench) {
  const batch = useRef(new Set<string>());
  const active = bench.cells.filter((cell) => cell.run.state !== "idle");
  for (const cell of active) batch.current.add(cell.id);

  useEffect(() => {
    if (active.length > 0) return;
    const ran = bench.cells.filter((cell) => batch.current.has(cell.id));
    const failed = ran.find(hasFailed);
    batch.current.clear();
    if (failed && ran.length > 1 && !document.activeElement?.closest(".cm-editor"))
      cellElement(failed.id)?.querySelector(".failure")?.scrollIntoView({ block: "nearest" });
  }, [active.length]);
}

function Alerts({ notebook }: { notebook: LiveNotebook }) {
  const link = notebook.link.state.value;
  const dismiss = <Button look="quiet small icon" icon={X} label="Dismiss" onClick={() => (notebook.notice.value = null)} />;
  return (
    <div class="alerts">
      {link === "lost" && (
        <Notice tone="warning">The lab cannot be reached. Keep this tab open: what you type is sent when it is back.</Notice>
      )}
      {notebook.save.value.state === "failed" && <Notice tone="bad">{notebook.save.value.error}</Notice>}
      {notebook.notice.value && (
        <Notice tone="info" actions={dismiss}>
          {notebook.notice.value}
        </Notice>
      )}
    </div>
  );
}
