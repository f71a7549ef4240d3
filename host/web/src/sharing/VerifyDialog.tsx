import "./sharing.css";
import { LoaderCircle } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import type { LiveNotebook } from "../notebook/LiveNotebook";
import { StillCode } from "../reading/Reader";
import { call } from "../shell/api";
import { Button } from "../shell/Button";
import { closeDialog, Dialog } from "../shell/dialogs";
import { Notice } from "../shell/Notice";
import { messageOf } from "../shell/toasts";
import type { Verification } from "./protocol";

const linesShown = 6;

const verdicts = {
  reproduced: { tone: "good", title: "Reproduced" },
  differs: { tone: "bad", title: "Not reproduced" },
  nothingRecorded: { tone: "warning", title: "Nothing to verify" },
} as const;

/** Verifies for as long as it is open: closing it cancels the rerun. */
export function VerifyDialog({ notebook, onShow }: { notebook: LiveNotebook; onShow: (cellId: string) => void }) {
  const [verdict, setVerdict] = useState<Verification>();
  const [error, setError] = useState("");

  useEffect(() => {
    const cancellation = new AbortController();
    notebook
      .saveNow()
      .then(() => call<Verification>("POST", "verify", { path: notebook.path.value }, cancellation.signal))
      .then(setVerdict, (failure) => setError(messageOf(failure)));
    return () => cancellation.abort();
  }, [notebook]);

  function show() {
    closeDialog();
    if (verdict?.cellId) onShow(verdict.cellId);
  }

  return (
    <Dialog title={verdict ? verdicts[verdict.kind].title : "Verify"} wide={verdict?.kind === "differs"}>
      <div class="stack" aria-live="polite">
        {error && <Notice tone="bad">{error}</Notice>}
        {verdict && <Verdict verdict={verdict} source={notebook.find(verdict.cellId ?? "")?.source} />}
        {!verdict && !error && (
          <p class="row">
            <LoaderCircle class="spin" aria-hidden /> Running every cell again in a fresh kernel, with no stored results. Your
            files stay as they are.
          </p>
        )}
        <div class="row end">
          {verdict?.cellId && <Button label="Go to the cell" onClick={show} />}
          <Button label={verdict || error ? "Done" : "Cancel"} onClick={closeDialog} />
        </div>
      </div>
    </Dialog>
  );
}

function Verdict({ verdict, source }: { verdict: Verification; source?: string }) {
  const { kind, message, recorded, rerun, changes } = verdict;
  const notCompared = [...new Set(verdict.notCompared.map((cell) => cell.message))];
  return (
    <>
      <Notice tone={verdicts[kind].tone}>{message}</Notice>
      {source && <StillCode cell={{ type: "code", source: source.split("\n").slice(0, linesShown).join("\n") }} />}
      {(recorded !== null || rerun !== null) && (
        <div class="comparison">
          <Side title="Recorded" text={recorded ?? ""} other={rerun ?? ""} />
          <Side title="This run" text={rerun ?? ""} other={recorded ?? ""} />
        </div>
      )}
      {changes.map((change) => (
        <Notice key={change} tone="info">
          {change}
        </Notice>
      ))}
      {notCompared.map((note) => (
        <Notice key={note} tone="warning">
          {note}
        </Notice>
      ))}
    </>
  );
}

/** One of two values, with a mark on each line that the other lacks. */
function Side({ title, text, other }: { title: string; text: string; other: string }) {
  const shared = new Set(other.split("\n"));
  return (
    <div>
      <h3>{title}</h3>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <pre tabIndex={0}>{text.split("\n").map((line) => [shared.has(line) ? line : <mark key={line}>{line}</mark>, "\n"])}</pre>
    </div>
  );
}
