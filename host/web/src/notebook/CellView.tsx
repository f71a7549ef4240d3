import { useComputed } from "@preact/signals";
import { Ellipsis, LoaderCircle, Play, Plus, Waypoints } from "lucide-preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { editorIn } from "../editor/Editor";
import type { Resolver } from "../outputs/markdown";
import { Outputs } from "../outputs/Outputs";
import type { Cell } from "../protocol";
import { Prose } from "../reading/Prose";
import { Button } from "../shell/Button";
import { duration } from "../shell/words";
import { CellEditor } from "./CellEditor";
import { CellTools } from "./CellTools";
import { tagsOf, variableOf } from "./cellEvents";
import { Recovery } from "./Recovery";
import type { Workbench } from "./Workbench";

const kinds = { code: "Code", markdown: "Text", raw: "Raw" };

export function CellView({ bench, cell, index, resolve }: { bench: Workbench; cell: Cell; index: number; resolve: Resolver }) {
  const { id } = cell;
  const element = useRef<HTMLDivElement>(null);
  const current = useComputed(() => bench.current?.id === id).value;
  const selected = useComputed(() => bench.selection.value.some((other) => other.id === id)).value;
  const wanted = useComputed(() => (bench.wanted.value?.cellId === id ? bench.wanted.value : null)).value;
  const busy = cell.run.state !== "idle";
  const rendered = cell.type === "markdown" && cell.source.trim() !== "" && !bench.opened.value.has(id);

  useLayoutEffect(() => {
    if (!wanted || !element.current) return;
    const editor = wanted.mode === "edit" ? editorIn(element.current) : null;
    if (editor) editor.focus();
    else element.current.focus({ preventScroll: true });
    element.current.querySelector(".body > *")?.scrollIntoView({ block: "nearest" });
    bench.wanted.value = null;
  }, [wanted]);

  // A rerun keeps the room that its old output took, so that the page does not jump under the reader.
  const held = useMemo(() => (busy ? element.current?.offsetHeight : 0) ?? 0, [busy]);

  function onFocusIn(event: FocusEvent) {
    const typing = (event.target as Element).closest(".cm-editor");
    if (typing || !bench.selection.value.some((other) => other.id === id)) bench.select(id);
    if (typing && !bench.opened.value.has(id)) bench.opened.value = new Set([...bench.opened.value, id]);
  }

  function onMouseDown(event: MouseEvent) {
    if ((event.target as Element).closest("button")) return;
    if (!event.shiftKey || current) return bench.select(id);
    event.preventDefault();
    bench.focus(cell, "command", true);
  }

  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset groups form controls, and a cell is a part of a document
    <div
      ref={element}
      class="cell live"
      role="group"
      aria-label={`${kinds[cell.type]} cell ${index + 1}`}
      style={{ minHeight: `${held}px` }}
      aria-busy={busy}
      tabIndex={current ? 0 : -1}
      data-cell={id}
      data-type={cell.type}
      data-state={cell.run.state}
      data-selected={selected}
      onFocusIn={onFocusIn}
      onMouseDown={onMouseDown}
      onDblClick={() => rendered && bench.focus(cell, "edit")}
    >
      <div class="gutter">
        {!rendered && cell.type !== "raw" && <RunButton bench={bench} cell={cell} reachable={current} />}
      </div>
      {current && <CellTools bench={bench} cell={cell} editable={!rendered} />}
      <div class="body">
        {rendered ? (
          <Prose cell={cell} resolve={resolve} />
        ) : (
          <div class="source">
            <CellEditor key={cell.type} bench={bench} cell={cell} number={index + 1} />
            {variableOf(cell) !== null && (
              <Button
                look="small draw"
                icon={Waypoints}
                label="Draw"
                title="Open in the topology editor"
                onClick={() => bench.draw(cell)}
              />
            )}
            <span class="remarks">{remarksOn(cell)}</span>
          </div>
        )}
        {bench.folded.value.has(id) && cell.outputs.length > 0 ? (
          <Button look="quiet small" icon={Ellipsis} label="Show the output" onClick={() => bench.toggleOutputs()} />
        ) : (
          <Outputs outputs={cell.outputs} stale={cell.run.stale} />
        )}
        <Recovery bench={bench} cell={cell} index={index} />
      </div>
      <div class="between">
        <AddButtons bench={bench} index={index + 1} />
      </div>
    </div>
  );
}

function remarksOn(cell: Cell) {
  const { state, seconds, language } = cell.run;
  const time = state !== "idle" ? state : seconds !== null && duration(seconds);
  return [language ? `${language}, not run here` : cell.type === "raw" && "raw", ...tagsOf(cell), time]
    .filter(Boolean)
    .join(" · ");
}

function RunButton({ bench, cell, reachable }: { bench: Workbench; cell: Cell; reachable: boolean }) {
  const { state, executionCount } = cell.run;
  if (state === "running") return <LoaderCircle class="activity spin" role="img" aria-label="Running" />;
  if (state === "queued") return <Ellipsis class="activity" role="img" aria-label="Queued" />;

  function run() {
    bench.focus(cell);
    bench.run([cell]);
  }

  return (
    <>
      {executionCount !== null && <span class="count">{executionCount}</span>}
      <button
        type="button"
        class="button quiet small icon run"
        aria-label="Run cell"
        title="Run (Shift+Enter)"
        tabIndex={reachable ? 0 : -1}
        onClick={run}
      >
        <Play aria-hidden />
      </button>
    </>
  );
}

export function AddButtons({ bench, index }: { bench: Workbench; index: number }) {
  return (
    <>
      <Button look="small" icon={Plus} label="Code" onClick={() => bench.insertAt(index, "code", "edit")} />
      <Button look="small" icon={Plus} label="Text" onClick={() => bench.insertAt(index, "markdown", "edit")} />
      <Button look="small" icon={Plus} label="Network" title="Draw a network" onClick={() => bench.insertNetwork(index)} />
    </>
  );
}
