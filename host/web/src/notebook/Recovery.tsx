import { History, Play } from "lucide-preact";
import type { Cell } from "../protocol";
import { textOf } from "../reading/nbformat";
import { Button } from "../shell/Button";
import { openDialog } from "../shell/dialogs";
import { Notice } from "../shell/Notice";
import { HistoryDialog } from "./HistoryDialog";
import type { Workbench } from "./Workbench";

const lacksAbove =
  "Some cells above have not run in this kernel, and may declare that name. Any earlier output is in the history.";

/** The way on from a cell that failed only because its kernel, or the lab, had been restarted. */
export function Recovery({ bench, cell, index }: { bench: Workbench; cell: Cell; index: number }) {
  const last = cell.outputs.at(-1);
  const interrupted = last?.output_type === "error" && last.ename === "Interrupted";
  if (cell.run.state !== "idle" || !last || !(interrupted || cell.run.needsAbove)) return null;

  const cells = bench.cells.slice(0, index + 1);
  const label =
    cells.filter((other) => other.type === "code").length > 1 ? "Run the cells above, then this one" : "Run it again";
  const showHistory = () => openDialog(<HistoryDialog notebook={bench.notebook} />);
  return (
    <div class="recovery">
      <Notice tone="info">
        <p>{interrupted ? <AfterInterruption cell={cell} /> : lacksAbove}</p>
        <div class="row">
          <Button look="small primary" icon={Play} label={label} onClick={() => bench.run(cells)} />
          {!interrupted && <Button look="small" icon={History} label="History" onClick={showHistory} />}
        </div>
      </Notice>
    </div>
  );
}

function AfterInterruption({ cell }: { cell: Cell }) {
  const hasBar = cell.outputs.some((output) => "data" in output && textOf(output.data["text/html"]).includes("lab-progress"));
  if (!hasBar) return <>Run it again for its whole output.</>;
  return (
    <>
      The finished runs are kept, and running the cell again goes on from them. The <a href="/studies">Studies page</a> shows
      how its study stands.
    </>
  );
}
