import "./workspace.css";
import { linter, lintGutter, lintKeymap } from "@codemirror/lint";
import { keymap } from "@codemirror/view";
import { Download, FileCode, Waypoints } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { scenarioAssistance } from "../editor/assistance";
import { Editor } from "../editor/Editor";
import { ManualButton } from "../manual/ManualRoute";
import type { Diagnostic } from "../protocol";
import { call } from "../shell/api";
import { Brand, ThemeButton } from "../shell/Brand";
import { Button } from "../shell/Button";
import { download } from "../shell/browser";
import { Notice } from "../shell/Notice";
import { relabel, useTitle } from "../shell/navigation";
import { DeadEnd } from "../shell/Page";
import { LazyEditor } from "../topology/LazyEditor";
import { Crumbs } from "./Crumbs";
import { draw, drawingMark, open, openNotebookFor, rename } from "./fileActions";
import { LiveText } from "./LiveText";
import { extensionOf, nameOf } from "./paths";

/** Files with unsaved text outlive their page, so that coming back finds the text. */
const unsavedFiles = new Map<string, LiveText>();

addEventListener("beforeunload", (event) => {
  if ([...unsavedFiles.values()].some((file) => file.unsaved.value)) event.preventDefault();
});

const scenarioMarks = [
  linter((view) => call<Diagnostic[]>("POST", "files/diagnostics", { code: view.state.doc.toString() }).catch(() => [])),
  lintGutter(),
  keymap.of(lintKeymap),
];

/** The editor of scenario, CSV and other text files. */
export function TextPage({ path }: { path: string }) {
  const file = useMemo(() => unsavedFiles.get(path) ?? new LiveText(path), [path]);
  const isYaml = /\.ya?ml$/i.test(path);
  const [drawing, setDrawing] = useState(isYaml && location.hash === drawingMark);
  useTitle(nameOf(path));

  useEffect(() => {
    unsavedFiles.set(path, file);
    void file.synchronise();
    const timer = setInterval(() => document.hidden || file.synchronise(), 3000);
    return () => {
      clearInterval(timer);
      if (file.unsaved.value) void file.synchronise();
      else unsavedFiles.delete(path);
    };
  }, [file, path]);

  if (!file.stored.value) return file.error.value ? <DeadEnd title={nameOf(path)} message={file.error.value} /> : null;

  const stuck = file.unsaved.value && (file.conflict.value || file.error.value !== "");
  const choices = (
    <>
      <Button look="small" label="Take that version" onClick={() => file.resolve("theirs")} />
      <Button look="small" label="Keep mine" onClick={() => file.resolve("mine")} />
    </>
  );
  const alerts = (
    <>
      {file.error.value && <Notice tone="bad">{file.error.value}</Notice>}
      {file.conflict.value && (
        <Notice tone="warning" actions={choices}>
          The file was changed elsewhere while you were typing, so your text is not saved.
        </Notice>
      )}
    </>
  );

  function switchView() {
    relabel(location.pathname + (drawing ? "" : drawingMark));
    setDrawing(!drawing);
  }

  return (
    <>
      <header class="bar">
        <Brand compact />
        <Crumbs
          path={path}
          onRename={() => file.synchronise().then(() => rename({ path, kind: "text" }, drawing ? draw : open))}
        />
        <span class={`save-status ${stuck ? "bad" : "muted"}`}>
          {stuck ? "Not saved" : file.unsaved.value ? "Saving…" : "Saved"}
        </span>
        <span class="grow" />
        {isYaml && (
          <Button icon={drawing ? FileCode : Waypoints} label={drawing ? "Edit as text" : "Draw"} onClick={switchView} />
        )}
        <Button
          look="quiet"
          icon={Download}
          label="Download"
          onClick={() => download(new Blob([file.text.value]), nameOf(path))}
        />
        <ManualButton page={drawing ? "editor" : "scenarios"} />
        <ThemeButton />
      </header>
      {drawing ? (
        <>
          {alerts}
          <LazyEditor
            text={file.text.value}
            source={{ path }}
            onChange={(text) => file.type(text)}
            onContinue={(cellsFor) => file.synchronise().then(() => openNotebookFor(path, cellsFor("net")))}
          />
        </>
      ) : (
        <main class="page stack text-file">
          <h1 class="unseen">{nameOf(path)}</h1>
          {alerts}
          <Editor
            value={file.text.value}
            language={extensionOf(path).slice(1).toLowerCase()}
            label={`${nameOf(path)}. Press Escape and then Tab to leave the editor.`}
            numbered
            extensions={[
              keymap.of([{ key: "Mod-s", run: () => Boolean(file.synchronise()) }]),
              isYaml ? [scenarioMarks, scenarioAssistance(() => ({ path }))] : [],
            ]}
            onChange={(text) => file.type(text)}
          />
        </main>
      )}
    </>
  );
}
