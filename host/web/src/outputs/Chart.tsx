import { ZoomOut } from "lucide-preact";
import type { Config, Data } from "plotly.js";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Button } from "../shell/Button";
import { download, fileNameFor } from "../shell/browser";
import { Notice } from "../shell/Notice";
import { theme } from "../shell/theme";
import { messageOf } from "../shell/toasts";
import { noteFitters, wrap } from "./chartNotes";
import { type Figure, heightOf, imageFont, notesOf, pageFont, styled, titleOf } from "./chartStyle";
import { sanitise } from "./sanitise";
import { ImageButtons, type ImageFormat } from "./Tools";

const loadPlotly = async () => (await import("plotly.js-cartesian-dist-min")).default;

/** A figure's own settings are ignored: they can name other hosts. */
const config: Partial<Config> = { displayModeBar: false, showTips: false, doubleClick: "reset" };

const cartesian = /^(scatter(gl|ternary)?|bar|box|violin|histogram(2d(contour)?)?|heatmap|contour|image|pie)$/;

const plainText = (markup: string) => sanitise(markup.replace(/<br\s*\/?>/gi, " ")).textContent;

/** A Plotly figure that follows the theme and the width. The title is page text, so that it wraps and is read aloud. */
export function Chart({ figure }: { figure: Figure }) {
  const plot = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [resets, setResets] = useState(0);
  const [failure, setFailure] = useState("");
  const title = useMemo(() => plainText(titleOf(figure)), [figure]);
  const note = useMemo(() => plainText(notesOf(figure).join(" ")), [figure]);
  const shade = theme.value;

  useLayoutEffect(() => {
    const element = plot.current;
    if (!element) return;
    const observer = new ResizeObserver(() => setWidth(element.clientWidth));
    observer.observe(element);
    return () => {
      observer.disconnect();
      void loadPlotly().then((plotly) => plotly.purge(element));
    };
  }, []);

  useEffect(() => {
    async function draw() {
      const plotly = await loadPlotly();
      // Plotly cuts a legend to the width that its names had when it first measured them.
      await document.fonts.load(`12px ${pageFont}`, `a${figure.data?.map((trace) => trace.name)}`).catch(() => {});
      const { data, layout } = styled(figure, shade, width);
      const foreign = data.find((trace) => !cartesian.test(trace.type ?? "scatter"));
      if (foreign) throw new Error(`The lab draws two-dimensional charts, and this one has a "${foreign.type}" trace.`);
      if (!plot.current) return;
      // While the revision stays the same, zoom and hidden series survive a change of theme or width.
      const chart = await plotly.react(plot.current, data, { ...layout, uirevision: resets + 1 }, config);
      await document.fonts.ready;
      for (const fit of noteFitters) {
        const changes = fit(chart, chart.layout);
        if (Object.keys(changes).length > 0) await plotly.relayout(chart, changes);
      }
    }
    if (width === 0) return;
    draw().then(
      () => setFailure(""),
      (error) => setFailure(messageOf(error)),
    );
  }, [figure, shade, width, resets]);

  return (
    <figure class="chart">
      <figcaption>
        <span class="grow">{title}</span>
        <span class="output-tools">
          <Button look="quiet small icon" icon={ZoomOut} label="Reset zoom" onClick={() => setResets(resets + 1)} />
          <ImageButtons save={(format) => save(figure, title, format)} />
        </span>
      </figcaption>
      {failure && <Notice tone="warning">This chart cannot be drawn. {failure}</Notice>}
      <div ref={plot} role="img" aria-label={title || "Chart"} style={{ minHeight: `${failure ? 0 : heightOf(figure)}px` }} />
      {note && <p class="chart-note">{note}</p>}
    </figure>
  );
}

/** Saves a figure for a paper: on white and at one size, whatever the theme and the window. */
async function save(figure: Figure, title: string, format: ImageFormat) {
  const [width, lettersInTitle, lineHeight] = [900, 100, 20];
  const { data, layout } = styled(figure, "light", width, imageFont);
  const lines = [titleOf(figure), ...notesOf(figure)]
    .map((text) => text.replaceAll("<br>", " "))
    .map((text) => wrap(text, lettersInTitle / text.length));
  const [heading, ...notes] = lines;
  const above = lines.join("") ? lineHeight * (lines.join("<br>").split("<br>").length + 1) : 0;
  const text = [heading, ...notes.map((note) => `<span style="font-size:12px">${note}</span>`)].join("<br>");
  const height = (layout.height ?? 0) + above;
  layout.title = { text, x: 0.02, xanchor: "left", y: 1 - 24 / height, yanchor: "top", font: { size: 15 } };
  layout.margin = { ...layout.margin, t: 24 + above };
  const options = { format, width, height, scale: format === "png" ? 3 : 1 };
  const image = await (await loadPlotly()).toImage({ data, layout }, options);
  download(image, `${fileNameFor(title, "chart")}.${format}`);
}

/** The address of a small picture of a figure's marks alone, on no background. */
export async function thumbnail(figure: Figure) {
  const size = { width: 300, height: 130 };
  const { data, layout } = styled(figure, "light", size.width);
  const axes = new Set(["xaxis", "yaxis", ...Object.keys(layout).filter((key) => /^[xy]axis\d+$/.test(key))]);
  const hidden = { visible: false, automargin: false };
  const fitted = { range: undefined, autorange: true };
  const bare = {
    ...layout,
    ...Object.fromEntries(
      [...axes].map((axis) => [axis, { ...layout[axis as "xaxis"], ...(axis.startsWith("x") && fitted), ...hidden }]),
    ),
    annotations: [],
    shapes: [],
    showlegend: false,
    margin: { l: 14, r: 14, t: 14, b: 10 },
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
  };
  const marks = data.map((trace) => ({ ...trace, showscale: false, text: undefined }) as Data);
  return (await loadPlotly()).toImage({ data: marks, layout: bare }, { format: "svg", ...size });
}
