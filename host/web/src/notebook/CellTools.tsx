import {
  ArrowDown,
  ArrowDownToLine,
  ArrowUp,
  ArrowUpToLine,
  ClipboardPaste,
  Code,
  Copy,
  Eraser,
  EyeOff,
  type LucideIcon,
  Merge,
  Pencil,
  Scissors,
  SlidersHorizontal,
  Split,
  Timer,
  Trash2,
  Type,
} from "lucide-preact";
import type { Cell } from "../protocol";
import { Button } from "../shell/Button";
import { Menu } from "../shell/Menu";
import { tagsOf } from "./cellEvents";
import type { Workbench } from "./Workbench";

/** The buttons on the selected cell. */
export function CellTools({ bench, cell, editable }: { bench: Workbench; cell: Cell; editable: boolean }) {
  const code = cell.type === "code";
  const tags = tagsOf(cell);
  const look = "quiet small icon";

  function tagging(tag: string, meaning: string, icon: LucideIcon) {
    const others = tags.filter((other) => other !== tag);
    const tagged = others.length < tags.length;
    const action = () => bench.perform([{ do: "tag", cell, tags: tagged ? others : [...others, tag] }]);
    return { label: `${tagged ? "Unmark" : "Mark"} as ${meaning}`, icon, action };
  }

  return (
    <div class="tools">
      {cell.type === "markdown" && <Button look={look} icon={Pencil} label="Edit" onClick={() => bench.focus(cell, "edit")} />}
      <Button look={look} icon={ArrowUp} label="Move up" onClick={() => bench.move(-1)} />
      <Button look={look} icon={ArrowDown} label="Move down" onClick={() => bench.move(1)} />
      <Button look={look} icon={Trash2} label="Delete cell" onClick={() => bench.remove("Deleted.")} />
      <Menu
        look={look}
        label="Cell actions"
        items={[
          { label: "Run all above", icon: ArrowUpToLine, action: bench.runAbove },
          { label: "Run this and all below", icon: ArrowDownToLine, action: bench.runBelow },
          "-",
          { label: "Cut", icon: Scissors, keys: "X", action: () => bench.cut() },
          { label: "Copy", icon: Copy, keys: "C", action: () => bench.copy() },
          { label: "Paste below", icon: ClipboardPaste, keys: "V", action: () => bench.paste("below") },
          editable && { label: "Split at the caret", icon: Split, keys: "Ctrl+Shift+-", action: () => bench.split() },
          { label: "Merge with the next", icon: Merge, keys: "Shift+M", action: () => bench.merge() },
          "-",
          (!code || cell.run.language !== null) && {
            label: code ? "Make it C#" : "Make it code",
            icon: Code,
            keys: "Y",
            action: () => bench.retype("code"),
          },
          cell.type !== "markdown" && { label: "Make it text", icon: Type, keys: "M", action: () => bench.retype("markdown") },
          code && { label: "Hide or show the output", icon: EyeOff, keys: "O", action: () => bench.toggleOutputs() },
          code && { label: "Clear the output", icon: Eraser, action: () => bench.clearOutputs(bench.selection.value) },
          code && tagging("parameters", "parameters", SlidersHorizontal),
          code && tagging("timing", "a timing", Timer),
        ]}
      />
    </div>
  );
}
