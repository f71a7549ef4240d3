import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionSource,
  closeCompletion,
  completionKeymap,
  selectedCompletion,
  startCompletion,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { linter } from "@codemirror/lint";
import { Prec } from "@codemirror/state";
import { type EditorView, hoverTooltip, keymap } from "@codemirror/view";
import type { Completions, Diagnostic, Hover, Signatures } from "../protocol";
import { completeCommand, explainCommand } from "./commands";
import { languageOfCode } from "./languages";
import { helpBox, signatureHelp } from "./signatureHelp";
import type { Home } from "./unlistedNodes";

interface Answers {
  completions: Completions;
  hover: Hover;
  signatures: Signatures;
  diagnostics: Diagnostic[];
}

/** Puts a question about some code to the kernel. The answer is null if there is none to be had. */
export type Ask = <Topic extends keyof Answers>(topic: Topic, code: string, position: number) => Promise<Answers[Topic] | null>;

/** The schema is large, so it is fetched when a scenario first needs it. */
const scenarioHelp = () => import("./scenarioHelp");

const completeYaml = async ({ state, pos, explicit }: CompletionContext, home: Home) =>
  (await scenarioHelp()).completeScenario(state.doc.toString(), pos, explicit, home);

const explainYaml = async (text: string, position: number, home: Home) =>
  (await scenarioHelp()).explainScenario(text, position, home);

/** Completion and documentation in a scenario's text. */
export const scenarioAssistance = (home: Home) =>
  help(
    (context) => completeYaml(context, home),
    (text, position) => explainYaml(text, position, home),
  );

function help(complete: CompletionSource, explain: (text: string, position: number) => Promise<Hover | null>) {
  return [
    autocompletion({
      override: [complete],
      icons: false,
      defaultKeymap: false,
      activateOnCompletion: ({ type }) => type === "key",
    }),
    Prec.highest(
      keymap.of([
        { key: "Escape", run: dismiss },
        { key: "Enter", run: acceptIfNew },
        ...completionKeymap.filter(({ key }) => key !== "Escape" && key !== "Enter"),
      ]),
    ),
    keymap.of([{ key: "Tab", run: (view) => acceptCompletion(view) || (followsName(view) && startCompletion(view)) }]),
    hoverTooltip(
      async (view, position) => {
        const hover = await explain(view.state.doc.toString(), position);
        if (!hover) return null;
        const create = () => ({ dom: helpBox([hover.signature], [hover.documentation]) });
        return { pos: Math.min(hover.from, position), end: Math.max(hover.to, position), above: true, create };
      },
      { hoverTime: 500, hideOnChange: true },
    ),
  ];
}

/** Completion, documentation and error marks in a cell. */
export function assistance(ask: Ask, home: Home) {
  const isYaml = (code: string) => languageOfCode(code) === "yaml";
  const completeCSharp = completions(ask);
  return [
    help(
      (context) => {
        const yaml = isYaml(context.state.doc.toString());
        // Under a scenario's first line, # starts a comment.
        const command = yaml && context.state.sliceDoc(0, context.pos).trim().includes("\n") ? null : completeCommand(context);
        return command ?? (yaml ? completeYaml(context, home) : completeCSharp(context));
      },
      async (code, position) =>
        explainCommand(code, position) ?? (isYaml(code) ? explainYaml(code, position, home) : ask("hover", code, position)),
    ),
    signatureHelp(async (code, position) => (isYaml(code) ? null : ask("signatures", code, position))),
    linter(
      async (view) => {
        const code = view.state.doc.toString();
        if (!view.hasFocus || !code.trim()) return [];
        const found = (await ask("diagnostics", code, 0)) ?? [];
        return found.map((problem) => ({
          ...problem,
          from: Math.min(problem.from, code.length),
          to: Math.min(problem.to, code.length),
        }));
      },
      { delay: 700 },
    ),
  ];
}

const everyObjectHas = /^(Equals|ReferenceEquals|GetHashCode|GetType|ToString|Deconstruct)$/;

function completions(ask: Ask): CompletionSource {
  return async (context) => {
    if (!context.explicit) {
      const inText = /string|comment/i.test(syntaxTree(context.state).resolveInner(context.pos, -1).name);
      const naming = context.matchBefore(/\bvar\s+\w*/);
      if (inText || naming || !context.matchBefore(/\.|\b[A-Za-z_]\w*/)) return null;
    }
    const code = context.state.doc.toString();
    const answer = await ask("completions", code, context.pos);
    if (!answer) return null;
    const explain = async (name: string) => {
      const hover = await ask("hover", code.slice(0, answer.from) + name + code.slice(answer.to), answer.from + 1);
      return hover && helpBox([hover.signature], [hover.documentation]);
    };
    const options = answer.items.map(({ label, insertText, kind }) => ({
      label: label.replace(/<>$/, ""),
      apply: insertText,
      boost: everyObjectHas.test(label) ? -50 : 0,
      info: () => explain(insertText),
      detail: kind.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase(),
    }));
    return { from: answer.from, options };
  };
}

/** A list that is still on its way must not use up the Escape that was meant to leave the editor. */
function dismiss(view: EditorView) {
  const shown = selectedCompletion(view.state) !== null;
  return closeCompletion(view) && shown;
}

/** After a name or a value that is already whole, Enter starts a new line. A key still lacks its colon. */
function acceptIfNew(view: EditorView) {
  const { state } = view;
  const { head } = state.selection.main;
  const chosen = selectedCompletion(state);
  const typed = state.sliceDoc(state.doc.lineAt(head).from, state.wordAt(head)?.to ?? head);
  const isWhole =
    chosen && chosen.type !== "key" && typed.endsWith(chosen.label) && !/\w/.test(typed.at(-chosen.label.length - 1) ?? "");
  return !isWhole && acceptCompletion(view);
}

function followsName({ state }: EditorView) {
  const { empty, head } = state.selection.main;
  return empty && /[\w.]/.test(state.sliceDoc(Math.max(head - 1, 0), head));
}
