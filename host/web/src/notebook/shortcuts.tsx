import { confirm, openDialog } from "../shell/dialogs";
import { nameOfKey, showKeys } from "../shell/keys";
import { attempt, toast } from "../shell/toasts";
import { ReplaceDialog } from "./ReplaceDialog";
import type { Workbench } from "./Workbench";

/** Keys, what they do, and the doing. A space joins keys that are pressed in turn. */
type Shortcut = [keys: string[], meaning: string, action: (bench: Workbench, key: string) => unknown];

const anywhere: Shortcut[] = [
  [["Shift+Enter"], "Run, and go to the next cell", (bench) => bench.runSelection("advance")],
  [["Ctrl+Enter"], "Run, and stay", (bench) => bench.runSelection("stay")],
  [["Alt+Enter"], "Run, and add a cell", (bench) => bench.runSelection("insert")],
  [["Ctrl+S"], "Keep this version in the history", (bench) => keepVersion(bench)],
];

const whileEditing: Shortcut[] = [
  [["Escape"], "Leave the editor", (bench) => bench.focus(bench.current)],
  [["Ctrl+Shift+-"], "Split the cell at the caret", (bench) => bench.split()],
];

/** The editor handles these itself; they are listed for the reader. */
const editorsOwn: [keys: string[], meaning: string][] = [
  [["Tab", "Ctrl+Space"], "Complete a name"],
  [["Shift+Tab"], "Show a call's parameters"],
  [["Ctrl+/"], "Comment lines out or in"],
  [["Ctrl+F"], "Find and replace in the cell"],
];

const commands: Shortcut[] = [
  [["Enter"], "Edit the cell", (bench) => bench.focus(bench.current, "edit")],
  [["Up", "K"], "Select the cell above", (bench) => bench.step(-1)],
  [["Down", "J"], "Select the cell below", (bench) => bench.step(1)],
  [["Shift+Up", "Shift+K"], "Extend the selection up", (bench) => bench.step(-1, true)],
  [["Shift+Down", "Shift+J"], "Extend the selection down", (bench) => bench.step(1, true)],
  [["Ctrl+Shift+Up"], "Move up", (bench) => bench.move(-1)],
  [["Ctrl+Shift+Down"], "Move down", (bench) => bench.move(1)],
  [["A"], "Add a cell above", (bench) => bench.insert("above")],
  [["B"], "Add a cell below", (bench) => bench.insert("below")],
  [["X"], "Cut", (bench) => bench.cut()],
  [["C"], "Copy", (bench) => bench.copy()],
  [["V"], "Paste below", (bench) => bench.paste("below")],
  [["Shift+V"], "Paste above", (bench) => bench.paste("above")],
  [["D D"], "Delete", (bench) => bench.remove()],
  [["Z"], "Undo a change to cells", (bench) => bench.undo()],
  [["Shift+Z"], "Redo it", (bench) => bench.redo()],
  [["Shift+M"], "Merge cells", (bench) => bench.merge()],
  [["Y"], "Make it code", (bench) => bench.retype("code")],
  [["M"], "Make it text", (bench) => bench.retype("markdown")],
  [["R"], "Make it raw", (bench) => bench.retype("raw")],
  [["1", "2", "3", "4"], "Make it a heading", (bench, key) => bench.makeHeading(Number(key))],
  [["F"], "Find and replace in all cells", (bench) => openDialog(<ReplaceDialog bench={bench} />)],
  [["O"], "Hide or show the output", (bench) => bench.toggleOutputs()],
  [["L", "Shift+L"], "Hide or show line numbers", (bench) => (bench.numbered.value = !bench.numbered.value)],
  [["I I"], "Stop", (bench) => bench.notebook.stop()],
  [["0 0"], "Restart the kernel", (bench) => restart(bench, false)],
  [["H", "Shift+?"], "Show these keys", () => showShortcuts()],
];

/** Jupyter's keys. Returns a listener for the whole document. */
export function keyListener(bench: Workbench) {
  let last = { key: "", at: 0 };
  return (event: KeyboardEvent) => {
    const target = event.target as Element;
    if (event.defaultPrevented || event.isComposing || target.closest("dialog, input, select, .cm-panels")) return;
    if (bench.drawn) return;
    const key = nameOfKey(event);
    if (key === "Enter" && target.closest("a, button, summary")) return;
    if (/^(Up|Down)$/.test(key) && target.closest(".output")) return;

    const table = [...anywhere, ...(target.closest(".cm-editor") ? whileEditing : commands)];
    const pair = event.timeStamp - last.at < 1000 && !event.repeat ? `${last.key} ${key}` : "";
    const found = table.find(([keys]) => keys.includes(pair) || keys.includes(key));
    last = { key: found ? "" : key, at: event.timeStamp };
    if (!found) return;
    event.preventDefault();
    found[2](bench, key);
  };
}

export function keepVersion(bench: Workbench) {
  return attempt(async () => {
    await bench.notebook.saveNow();
    toast("Saved, and kept in the history.", "good");
  });
}

export function restart(bench: Workbench, runAll: boolean) {
  async function proceed() {
    await bench.notebook.restart();
    if (runAll) bench.run(bench.cells);
  }

  if (bench.notebook.kernel.value === "none") return proceed();
  const text = "Its variables will be lost. Your cells, their outputs and the stored results of studies stay.";
  return confirm({ title: "Restart the kernel?", text, action: runAll ? "Restart and run all" : "Restart" }, proceed);
}

export function showShortcuts() {
  showKeys({ Anywhere: anywhere, "In the editor": [...whileEditing, ...editorsOwn], "Outside the editor": commands });
}
