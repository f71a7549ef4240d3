import { useState } from "preact/hooks";
import { closeDialog, Dialog } from "../shell/dialogs";
import { Form } from "../shell/Form";
import { count } from "../shell/words";
import type { Workbench } from "./Workbench";

const mostShown = 50;

/** Replaces a text in every cell, after showing the lines that hold it. */
export function ReplaceDialog({ bench }: { bench: Workbench }) {
  const [sought, setSought] = useState("");
  const [whole, setWhole] = useState(true);
  const literal = sought.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const edge = (letter = "") => (whole && /\w/.test(letter) ? "\\b" : "");
  const pattern = new RegExp(edge(sought[0]) + literal + edge(sought.at(-1)));
  const cells = sought ? bench.cells.filter((cell) => pattern.test(cell.source)) : [];
  const lines = cells.flatMap((cell) => cell.source.split("\n").filter((line) => pattern.test(line)));
  const found = count(
    lines.reduce((sum, line) => sum + line.split(pattern).length - 1, 0),
    "place",
  );

  function replace(field: (name: string) => string) {
    if (cells.length === 0) throw new Error("No cell holds that text.");
    const replaced = (source: string) => source.split(pattern).join(field("replacement"));
    const edits = cells.map((cell) => ({ do: "write", cell, from: cell.source, to: replaced(cell.source) }) as const);
    closeDialog();
    bench.perform(edits, `Replaced in ${found}.`);
  }

  return (
    <Dialog title="Find and replace">
      <Form action="Replace all" onSubmit={replace} onCancel={closeDialog}>
        <label class="field">
          Find
          <input class="input" value={sought} onInput={(event) => setSought(event.currentTarget.value)} />
        </label>
        <label class="field">
          Replace with
          <input class="input" name="replacement" autocomplete="off" />
        </label>
        <label class="row">
          <input type="checkbox" checked={whole} onChange={() => setWhole(!whole)} /> Whole words
          <span class="grow" />
          <span class="muted" role="status">
            {sought && `${found} in ${count(cells.length, "cell")}`}
          </span>
        </label>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
        <pre class="matches" tabIndex={0}>
          {lines
            .slice(0, mostShown)
            .map((line) => [line.split(pattern).map((part, index) => [index > 0 && <mark>{sought}</mark>, part]), "\n"])}
        </pre>
      </Form>
    </Dialog>
  );
}
