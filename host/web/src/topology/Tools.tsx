import {
  Cable,
  FileCode,
  Group,
  Keyboard,
  type LucideIcon,
  Monitor,
  MousePointer2,
  Network,
  Play,
  Redo2,
  Spline,
  Undo2,
  WandSparkles,
  Wifi,
  Zap,
} from "lucide-preact";
import { Button } from "../shell/Button";
import { nameOfKey, showKeys } from "../shell/keys";
import type { Board, Tool } from "./Board";
import type { Place } from "./protocol";

const tools: { tool: Tool; label: string; icon: LucideIcon; key: string }[] = [
  { tool: "select", label: "Select", icon: MousePointer2, key: "V" },
  { tool: "station", label: "Station", icon: Monitor, key: "N" },
  { tool: "switch", label: "Switch", icon: Network, key: "S" },
  { tool: "access-point", label: "Access point", icon: Wifi, key: "A" },
  { tool: "cable", label: "Cable", icon: Cable, key: "C" },
  { tool: "flow", label: "Flow", icon: Spline, key: "F" },
];

const nudges: Record<string, Place> = { Left: [-10, 0], Right: [10, 0], Up: [0, -10], Down: [0, 10] };

type Shortcut = [keys: string[], meaning: string, action: (board: Board, key: string) => unknown];

const drawing: Shortcut[] = [
  ...tools.map(({ tool, label, key }): Shortcut => [[key], label, (board) => board.pick(tool)]),
  [
    ["Escape"],
    "Put the tool down, or select nothing",
    (board) => (board.tool.value === "select" ? board.select([]) : board.pick("select")),
  ],
  [["L"], "Lay the network out", (board) => board.arrange()],
  [["G"], "Fold or unfold like devices", (board) => board.toggleFolding()],
  [["0"], "Show all", (board) => board.fit()],
  [["T"], "Show or hide the text", (board) => (board.showsText.value = !board.showsText.value)],
  [["H", "Shift+?"], "Show these keys", () => showEditorKeys()],
];

const editing: Shortcut[] = [
  [["Ctrl+A"], "Select all", (board) => board.selectAll()],
  [Object.keys(nudges), "Move", (board, key) => board.nudge(nudges[key] ?? [0, 0])],
  [["Delete", "Backspace"], "Delete", (board) => board.remove()],
  [["Ctrl+C"], "Copy", (board) => board.copy()],
  [["Ctrl+X"], "Cut", (board) => board.copy() && board.remove()],
  [["Ctrl+V"], "Paste", (board) => board.paste()],
  [["Ctrl+D"], "Duplicate", (board) => board.duplicate()],
  [["Ctrl+Z"], "Undo", (board) => board.script.undo()],
  [["Ctrl+Shift+Z", "Ctrl+Y"], "Redo", (board) => board.script.redo()],
];

const pointer: [keys: string[], meaning: string][] = [
  [["Shift+Click"], "Add to the selection"],
  [["Shift+Drag"], "Select all in a box"],
  [["Drag"], "Move parts, or pan"],
  [["Wheel"], "Zoom"],
  [["Double click"], "Unfold a group"],
  [["Ctrl+Enter"], "Run"],
];

const showEditorKeys = () => showKeys({ Drawing: drawing, Editing: editing, "With the pointer, and anywhere": pointer });

/** Returns a listener for the whole document. A field keeps its own keys, and so does text that is selected. */
export function keyListener(board: Board) {
  return (event: KeyboardEvent) => {
    const target = event.target as Element;
    const key = nameOfKey(event);
    if (event.defaultPrevented || event.isComposing || target.closest("dialog")) return;
    // The text saves itself, and the browser would offer to save the page.
    if (key === "Ctrl+S") return event.preventDefault();
    if (key === "Ctrl+Enter") return void board.run("scenario");
    if (target.closest("input, select, .cm-editor") || (key === "Ctrl+C" && String(getSelection()))) return;
    const found = [...drawing, ...editing].find(([keys]) => keys.includes(key));
    if (!found) return;
    event.preventDefault();
    found[2](board, key);
  };
}

export function Tools({ board }: { board: Board }) {
  const { script } = board;
  const isEmpty = board.network.value.devices.size === 0;
  return (
    <div class="tool-row" role="toolbar" aria-label="Drawing">
      {tools.map(({ tool, label, icon, key }) => (
        <Toggle
          key={tool}
          label={label}
          icon={icon}
          keys={key}
          pressed={board.tool.value === tool}
          onClick={() => board.pick(tool)}
        />
      ))}
      <span class="divider" />
      <Button look="quiet icon" icon={Undo2} label="Undo" disabled={!script.canUndo.value} onClick={script.undo} />
      <Button look="quiet icon" icon={Redo2} label="Redo" disabled={!script.canRedo.value} onClick={script.redo} />
      <span class="divider" />
      <Button
        look="quiet"
        icon={WandSparkles}
        label="Lay out"
        title="Lay the network out (L)"
        disabled={isEmpty}
        onClick={board.arrange}
      />
      <Toggle label="Fold" icon={Group} keys="G" pressed={board.isFolded.value} onClick={board.toggleFolding} />
      <Toggle
        label="Text"
        icon={FileCode}
        keys="T"
        pressed={board.showsText.value}
        onClick={() => (board.showsText.value = !board.showsText.value)}
      />
      <Button look="quiet icon" icon={Keyboard} label="Keyboard shortcuts" onClick={showEditorKeys} />
      <span class="grow" />
      <Button icon={Zap} label="Failure states" onClick={() => board.run("states")} />
      <Button look="primary" icon={Play} label="Run" title="Run (Ctrl+Enter)" onClick={() => board.run("scenario")} />
    </div>
  );
}

interface ToggleProps {
  label: string;
  icon: LucideIcon;
  keys: string;
  pressed: boolean;
  onClick: () => unknown;
}

function Toggle({ label, icon: Icon, keys, pressed, onClick }: ToggleProps) {
  return (
    <button type="button" class="button quiet" title={`${label} (${keys})`} aria-pressed={pressed} onClick={onClick}>
      <Icon aria-hidden />
      <span class="label">{label}</span>
    </button>
  );
}
