import "./topology.css";
import "./panels/panels.css";
import { setDiagnostics } from "@codemirror/lint";
import { keymap } from "@codemirror/view";
import { CircleAlert, TriangleAlert } from "lucide-preact";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { scenarioAssistance } from "../editor/assistance";
import { Editor, editorIn } from "../editor/Editor";
import { Board } from "./Board";
import type { Problem } from "./Checker";
import { Canvas } from "./canvas/Canvas";
import { Results } from "./panels/Results";
import { Settings } from "./panels/Settings";
import { Starters } from "./panels/Starters";
import type { Source } from "./protocol";
import { Script } from "./Script";
import { keyListener, Tools } from "./Tools";
import { textOf, valueAt } from "./yaml/values";

export interface EditorProps {
  text: string;
  source: Source;
  onChange: (text: string) => void;
  /** Is given the cells that run the scenario in a variable. */
  onContinue: (cellsFor: (variable: string) => string[]) => unknown;
}

const tabs = { settings: "Settings", results: "Results" } as const;

export function TopologyEditor(props: EditorProps) {
  const latest = useRef(props);
  latest.current = props;
  const text = props.text.replace(/\r\n?/g, "\n");
  const board = useMemo(
    () => new Board(new Script(text, (next) => latest.current.onChange(next)), () => latest.current.source),
    [],
  );

  useLayoutEffect(() => board.script.adopt(text), [board, text]);
  useEffect(() => board.follow(), [board]);
  useLayoutEffect(() => {
    const listener = keyListener(board);
    document.addEventListener("keydown", listener);
    return () => document.removeEventListener("keydown", listener);
  }, [board]);

  const isBlank = board.network.value.devices.size === 0 && !board.checker.hasMakers.value && board.script.parsed.value.value;
  const onContinue = () => props.onContinue((variable) => cellsFor(board, variable));
  return (
    <main class="topology">
      <h1 class="unseen">Topology editor</h1>
      <Tools board={board} />
      <div class="panes">
        {board.showsText.value && <TextPane board={board} />}
        <div class="middle">
          <div class="stage">
            <Canvas board={board} />
            {isBlank && board.tool.value === "select" && <Starters board={board} />}
            <Hint board={board} />
          </div>
          {!isBlank && <Problems board={board} />}
        </div>
        <aside class="side" aria-label="Settings and results">
          <div class="tabs" role="tablist">
            {(["settings", "results"] as const).map((tab) => (
              <button
                key={tab}
                type="button"
                role="tab"
                aria-selected={board.tab.value === tab}
                onClick={() => (board.tab.value = tab)}
              >
                {tabs[tab]}
              </button>
            ))}
          </div>
          <div key={board.tab.value} class="panel" role="tabpanel" aria-label={tabs[board.tab.value]}>
            {board.tab.value === "settings" ? <Settings board={board} /> : <Results board={board} onContinue={onContinue} />}
          </div>
        </aside>
      </div>
    </main>
  );
}

function cellsFor({ runs, script }: Board, variable: string) {
  const replications = `replications: ${runs.replications.value}`;
  const limits = ["up-to", "down-to"].some((key) => textOf(valueAt(script.scenario.value, ["failures", key])));
  return [
    `var result = await Lab.Run(${variable}, ${replications});\nresult.Display();\nresult.PlotDelays()`,
    ...(runs.states.value ? [`await Lab.Run(${variable}.FailureStates(upTo: ${limits ? "null" : 2}), ${replications})`] : []),
  ];
}

function Hint({ board }: { board: Board }) {
  const [tool, end] = [board.tool.value, board.firstEnd.value];
  const hints = {
    select: board.checker.isExpanding.value ? "Reading the scenario…" : "",
    cable: end ? `Click the node at the other end from ${end}.` : "Click two nodes, or drag from one to the other.",
    flow: end ? `Click the node that ${end} sends to.` : "Click the node that sends, then the one that receives.",
  };
  const hint =
    tool in hints ? hints[tool as keyof typeof hints] : "Click where it goes. Press Escape when you have placed enough.";
  return (
    <p class="tool-hint" role="status">
      {hint}
    </p>
  );
}

function TextPane({ board }: { board: Board }) {
  const pane = useRef<HTMLDivElement>(null);
  const { script, checker } = board;
  const [problems, caret] = [checker.problems.value, board.caret.value];

  useEffect(() => {
    const view = editorIn(pane.current);
    if (!view || checker.checked.peek()?.text !== script.text) return;
    const marks = problems.flatMap(({ offset, message }) => {
      const from = Math.min(offset ?? 0, script.text.length);
      const to = from + (/^.[^:,}\]\n]*/.exec(script.text.slice(from))?.[0].trimEnd().length ?? 0);
      return offset === null ? [] : { from, to, message, severity: "error" as const };
    });
    view.dispatch(setDiagnostics(view.state, marks));
  }, [problems]);

  useEffect(() => {
    const view = editorIn(pane.current);
    if (!view || !caret) return;
    view.dispatch({ selection: { anchor: Math.min(caret.offset, view.state.doc.length) }, scrollIntoView: true });
    view.focus();
  }, [caret]);

  return (
    <div ref={pane} class="text-pane">
      <Editor
        value={script.text}
        language="yaml"
        label="The scenario's text. Press Escape and then Tab to leave it."
        numbered
        extensions={[
          keymap.of([{ key: "Mod-Enter", run: () => Boolean(board.run("scenario")) }]),
          scenarioAssistance(board.source),
        ]}
        onChange={(text) => script.type(text)}
      />
    </div>
  );
}

/** Each problem leads to its part, or else to its place in the text. */
function Problems({ board }: { board: Board }) {
  const { problems, warnings, failure } = board.checker;
  const notes = [
    failure.value && `The scenario was not checked. ${failure.value}`,
    board.layout.failure.value,
    ...warnings.value,
  ];

  function goTo({ path, offset }: Problem) {
    const part = board.partAt(path);
    if (part) return board.reveal(part.id);
    board.select([]);
    board.tab.value = "settings";
    board.showsText.value = true;
    board.caret.value = { offset: offset ?? 0 };
  }

  return (
    <section class="problems" aria-label="Problems" aria-live="polite">
      {problems.value.map((problem) => (
        <button key={`${problem.offset} ${problem.message}`} type="button" onClick={() => goTo(problem)}>
          <CircleAlert class="bad" aria-hidden /> {problem.message}
        </button>
      ))}
      {notes.filter(Boolean).map((note) => (
        <p key={note}>
          <TriangleAlert class="warning" aria-hidden /> {note}
        </p>
      ))}
    </section>
  );
}
