import "./outputs.css";
import Anser from "anser";
import { PencilLine } from "lucide-preact";
import { useErrorBoundary, useMemo } from "preact/hooks";
import type { MimeBundle, Output } from "../protocol";
import { textOf } from "../reading/nbformat";
import { Player, replayType } from "../replay/Player";
import { Notice } from "../shell/Notice";
import { Chart } from "./Chart";
import { Markup } from "./Markup";
import { renderMarkdown } from "./markdown";

/** Text beyond this is not laid out: a notebook from elsewhere may hold any amount. */
const longestText = 1_200_000;

export function Outputs({ outputs, stale }: { outputs: Output[]; stale: boolean }) {
  if (outputs.length === 0) return null;
  return (
    <div class="outputs" data-stale={stale}>
      {stale && (
        <p class="stale">
          <PencilLine aria-hidden /> The cell has changed since this output was made.
        </p>
      )}
      {outputs.map((output, index) => (
        <Guarded key={index} output={output} />
      ))}
    </div>
  );
}

/** A malformed output spoils itself alone. */
function Guarded({ output }: { output: Output }) {
  const [error] = useErrorBoundary();
  const view = useMemo(() => <View output={output} />, [output]);
  return (
    <div class="output">{error ? <Notice tone="warning">This output is damaged, and cannot be shown.</Notice> : view}</div>
  );
}

function View({ output }: { output: Output }) {
  switch (output.output_type) {
    case "stream":
      return <Plain text={textOf(output.text)} look={output.name === "stderr" ? "warning" : ""} />;
    case "error":
      return <Failure text={output.traceback.join("\n") || `${output.ename}: ${output.evalue}`} />;
    default:
      return <Richest data={output.data} />;
  }
}

function Richest({ data }: { data: MimeBundle }) {
  const figure = data["application/vnd.plotly.v1+json"];
  // Under Jupyter, the stock .NET Interactive kernel stores JSON as a string.
  if (figure) return <Chart figure={typeof figure === "string" ? JSON.parse(figure) : figure} />;
  if (data[replayType]) return <Player replay={data[replayType]} />;
  if ("text/html" in data) return <Markup look="rich" markup={textOf(data["text/html"])} />;
  if ("image/svg+xml" in data) return <Markup look="rich" markup={textOf(data["image/svg+xml"])} />;
  const image = imageAddress(data);
  if (image) return <img src={image} alt={textOf(data["text/plain"]) || "The cell's output"} />;
  const markdown = data["text/markdown"] ?? data["text/latex"];
  if (markdown) return <Markup look="prose" markup={renderMarkdown(textOf(markdown))} />;
  if (data["application/json"]) return <Plain text={jsonText(data["application/json"])} />;
  if ("text/plain" in data) return <Plain text={textOf(data["text/plain"])} />;
  return <Plain look="muted" text={`An output that the lab does not show: ${Object.keys(data).join(", ")}`} />;
}

/** The lab sends NaN and the infinities as strings that start with U+FDD0. */
const jsonText = (value: unknown) => JSON.stringify(value, null, 2).replace(/"\uFDD0(NaN|-?Infinity)"/g, "$1");

export function imageAddress(data: MimeBundle) {
  const type = ["image/png", "image/jpeg", "image/gif", "image/webp"].find((candidate) => candidate in data);
  if (type) return `data:${type};base64,${textOf(data[type]).replace(/\s/g, "")}`;
  const drawing = textOf(data["image/svg+xml"]);
  if (!drawing) return undefined;
  return drawing.includes("<") ? `data:image/svg+xml,${encodeURIComponent(drawing)}` : `data:image/svg+xml;base64,${drawing}`;
}

function Plain({ text, look = "" }: { text: string; look?: string }) {
  // As on a terminal, a carriage return starts its line again.
  const lines = Anser.ansiToText(text.slice(0, longestText)).split(/\r?\n/);
  const shown = lines.map((line) => line.split("\r").findLast(Boolean) ?? "").join("\n");
  const mayScroll = lines.length > 20 || shown.length > 800;
  return (
    <pre class={`plain ${look}`} tabIndex={mayScroll ? 0 : undefined}>
      {shown}
      {text.length > longestText && "\n… The rest is in the notebook's file."}
    </pre>
  );
}

/** An error's message, with its stack folded away. */
function Failure({ text }: { text: string }) {
  const stack = text.search(/\n\s+at \S/);
  return (
    <div class="failure">
      <Plain text={stack < 0 ? text : text.slice(0, stack)} />
      {stack >= 0 && (
        <details>
          <summary>Stack trace</summary>
          <Plain look="muted" text={text.slice(stack + 1)} />
        </details>
      )}
    </div>
  );
}
