import "./cells.css";
import "../editor/code.css";
import type { ComponentChildren } from "preact";
import { highlightToHtml, languageOfCode } from "../editor/languages";
import { Markup } from "../outputs/Markup";
import type { Resolver } from "../outputs/markdown";
import { Outputs } from "../outputs/Outputs";
import type { ReadableCell } from "./nbformat";
import { Outline } from "./Outline";
import { Prose } from "./Prose";

interface Props {
  cells: ReadableCell[];
  labVersion?: string | null;
  engineVersion?: string | null;
  resolve: Resolver;
  children?: ComponentChildren;
}

/** A notebook to read, with no kernel: a share or an export. */
export function Reader({ cells, labVersion, engineVersion, resolve, children }: Props) {
  return (
    <div class="desk">
      <Outline cells={cells} />
      <main class="sheet">
        {children}
        <StillCells cells={cells} resolve={resolve} />
        {labVersion && (
          <p class="colophon">
            Made with TrainNetLab {labVersion}
            {engineVersion && `, engine ${engineVersion}`}.
          </p>
        )}
      </main>
    </div>
  );
}

export function StillCells({ cells, resolve }: { cells: ReadableCell[]; resolve?: Resolver }) {
  return (
    <>
      {cells.map((cell) => (
        <div key={cell.id} class="cell" data-cell={cell.id} data-type={cell.type}>
          <div class="gutter">
            <span class="count">{cell.run.executionCount}</span>
          </div>
          <div class="body">
            {cell.type === "markdown" ? <Prose cell={cell} resolve={resolve} /> : <StillCode cell={cell} />}
            <Outputs outputs={cell.outputs} stale={cell.run.stale} />
          </div>
        </div>
      ))}
    </>
  );
}

export function StillCode({ cell }: { cell: Pick<ReadableCell, "type" | "source"> }) {
  const language = cell.type === "code" ? languageOfCode(cell.source) : "";
  return (
    <div class="source">
      <Markup look="rich" markup={`<pre>${highlightToHtml(cell.source, language)}</pre>`} />
    </div>
  );
}
