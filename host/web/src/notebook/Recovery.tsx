import { History, Play } from "lucide-preact";
import type { Cell } from "../protocol";
import { Button } from "../shell/Button";
import { openDialog } from "../shell/dialogs";
import { Notice } from "../shell/Notice";
import { HistoryDialog } from "./HistoryDialog";
import type { Workbench } from "./Workbench";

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
        <p>
          {interrupted ? (
            <>
              The finished runs of its studies are kept, and running it again goes on from them. The{" "}
              <a href="/studies">Studies page</a> shows how they stand.
            </>
          ) : (
            "Some cells above have not run in this kernel, and may declare that name. Any output that this error replaced is in the history."
          )}
        </p>
        <div class="row">
          <Button look="small primary" icon={Play} label={label} onClick={() => bench.run(cells)} />
          {!interrupted && <Button look="small" icon={History} label="History" onClick={showHistory} />}
        </div>
      </Notice>
    </div>
  );
}
