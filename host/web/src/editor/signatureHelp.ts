import { StateEffect, StateField } from "@codemirror/state";
import { EditorView, keymap, showTooltip, type Tooltip } from "@codemirror/view";
import type { Signatures } from "../protocol";

const mostOverloads = 3;

const show = StateEffect.define<Tooltip | null>();

const shown = StateField.define<Tooltip | null>({
  create: () => null,
  update(tooltip, change) {
    const effect = change.effects.find((candidate) => candidate.is(show));
    if (effect) return effect.value;
    return tooltip && change.docChanged ? { ...tooltip, pos: change.changes.mapPos(tooltip.pos) } : tooltip;
  },
  provide: (field) => showTooltip.from(field),
});

/** Shows the parameters of the call that is being typed: after a bracket or a comma, or on Shift+Tab as in Jupyter. */
export function signatureHelp(ask: (code: string, position: number) => Promise<Signatures | null>) {
  let turn = 0;

  async function refresh(view: EditorView) {
    const mine = ++turn;
    const { doc, selection } = view.state;
    const help = await ask(doc.toString(), selection.main.head);
    if (mine !== turn || !view.hasFocus) return;
    view.dispatch({ effects: show.of(help && tooltipOf(help, view.state.selection.main.head)) });
  }

  function hide(view: EditorView) {
    turn++;
    if (!view.state.field(shown)) return false;
    view.dispatch({ effects: show.of(null) });
    return true;
  }

  function request(view: EditorView) {
    const { head, empty } = view.state.selection.main;
    const afterCode = empty && view.state.sliceDoc(view.state.doc.lineAt(head).from, head).trim() !== "";
    if (afterCode) void refresh(view);
    return afterCode;
  }

  return [
    shown,
    keymap.of([
      { key: "Escape", run: hide },
      { key: "Shift-Tab", run: request },
    ]),
    EditorView.updateListener.of(({ view, state, docChanged, selectionSet, focusChanged }) => {
      if (focusChanged && !view.hasFocus) queueMicrotask(() => hide(view));
      if (!view.hasFocus || !(docChanged || selectionSet)) return;
      const { head } = state.selection.main;
      const typed = docChanged ? state.sliceDoc(Math.max(head - 1, 0), head) : "";
      if (/[(,)]/.test(typed) || state.field(shown)) void refresh(view);
    }),
  ];
}

function tooltipOf(help: Signatures, pos: number): Tooltip | null {
  const signature = help.signatures[help.activeSignature] ?? help.signatures[0];
  if (!signature) return null;
  const parameter = signature.parameters[help.activeParameter];
  const at = parameter ? signature.label.indexOf(parameter.label, signature.label.indexOf("(")) : -1;
  let label: (string | Node)[] = [signature.label];
  if (parameter && at >= 0) {
    const active = Object.assign(document.createElement("b"), { textContent: parameter.label });
    label = [signature.label.slice(0, at), active, signature.label.slice(at + parameter.label.length)];
  }
  const dom = helpBox(label, [
    signature.documentation,
    parameter?.documentation
      ? `${/(\w+)( = .*)?$/.exec(parameter.label)?.[1] ?? parameter.label}: ${parameter.documentation}`
      : "",
  ]);
  const others = help.signatures.filter((other) => other !== signature).map((other) => other.label);
  const listed = others.length > mostOverloads ? [`And ${others.length} other overloads.`] : others;
  dom.append(...listed.map((textContent) => Object.assign(document.createElement("small"), { textContent })));
  return { pos, above: true, create: () => ({ dom }) };
}

/** A signature over paragraphs of documentation. */
export function helpBox(signature: (string | Node)[], paragraphs: string[]) {
  const box = Object.assign(document.createElement("div"), { className: "help" });
  box.appendChild(document.createElement("code")).append(...signature);
  for (const text of paragraphs.filter(Boolean)) box.appendChild(document.createElement("p")).append(...withCode(text));
  return box;
}

const withCode = (text: string) =>
  text
    .split(/`([^`]+)`/)
    .map((textContent, index) =>
      index % 2 === 1 ? Object.assign(document.createElement("code"), { textContent }) : textContent,
    );
