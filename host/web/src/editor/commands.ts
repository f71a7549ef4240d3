import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { Hover } from "../protocol";
import { helpBox } from "./signatureHelp";

/** The lines of a cell that are for the kernel, and not C#. */
const commands = [
  {
    label: "#!scenario",
    apply: "#!scenario net",
    usage: "#!scenario NAME",
    meaning: "The rest of the cell is a scenario in YAML, and the variable NAME holds it. This must be the cell's first line.",
  },
  { label: "#!csharp", apply: "#!csharp", usage: "#!csharp", meaning: "The cell is C#, as it is without this line." },
  { label: "#load", apply: "#load ", usage: '#load "file.csx"', meaning: "Runs a file of C#, as if it stood here." },
  {
    label: "#r",
    apply: "#r ",
    usage: '#r "Name.dll" or #r "nuget: NAME, VERSION"',
    meaning: "Loads a library. A hosted lab has no network, so it cannot fetch a package.",
  },
];

export function completeCommand(context: CompletionContext): CompletionResult | null {
  const typed = context.matchBefore(/^#!?\w*/);
  if (!typed) return null;
  const options = commands
    .filter(({ label }) => label.startsWith(typed.text))
    .map(({ label, apply, usage, meaning }) => ({ label, apply, info: () => helpBox([usage], [meaning]) }));
  return { from: typed.from, options, filter: false };
}

export function explainCommand(text: string, position: number): Hover | null {
  const from = text.slice(0, position).lastIndexOf("\n") + 1;
  const written = /^#\S+/.exec(text.slice(from))?.[0];
  const command = commands.find(({ label }) => label === written);
  if (!command || position > from + command.label.length) return null;
  return { from, to: from + command.label.length, signature: command.usage, documentation: command.meaning };
}
