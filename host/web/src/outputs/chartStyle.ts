import type { Data, Layout, LayoutAxis } from "plotly.js";
import type { Theme } from "../shell/theme";
import { fitLegend, narrow } from "./chartLegend";

/** A chart as a notebook stores it. Nothing in it is trusted to be present. */
export interface Figure {
  data?: Data[];
  layout?: Partial<Layout>;
}

const palettes = {
  light: { paper: "#ffffff", ink: "#1b2029", muted: "#59626f", grid: "#eceef2", edge: "#c5cbd4" },
  dark: { paper: "#14171c", ink: "#e2e6ec", muted: "#9ba5b4", grid: "#252a33", edge: "#48515f" },
};

/** Mid-tones that read on both themes, so that a series keeps its colour when the theme changes. */
const colorway = ["#3b7ddd", "#e8833a", "#2fa37c", "#d6568f", "#8d6fd6", "#c9a227", "#2aa7c4", "#a9714b", "#7d8794", "#7fa83a"];

/** The page's font. A saved image cannot use it, and would cut off names that were measured in it. */
export const pageFont = "Inter Variable, Inter, Helvetica, Arial, sans-serif";
export const imageFont = "Helvetica, Arial, sans-serif";

/** The lab says in an annotation of this name which curves hide each other. */
const isNote = (annotation: object) => (annotation as { name?: string })?.name === "coinciding curves";

export const notesOf = ({ layout }: Figure) =>
  (Array.isArray(layout?.annotations) ? layout.annotations : []).filter(isNote).map((note) => String(note.text));

export function titleOf(figure: Figure) {
  const title = figure.layout?.title;
  return String((typeof title === "string" ? title : title?.text) ?? "");
}

export const heightOf = (figure: Figure) => Math.min(Math.max(Number(figure.layout?.height) || 400, 120), 4000);

/** A copy of a figure in the lab's style. Plotly writes into what it is given, so the notebook's own is not passed. */
export function styled(figure: Figure, theme: Theme, width: number, family = pageFont) {
  const { data, layout = {} } = structuredClone(figure);
  const given = (Array.isArray(data) ? data : []).map((trace) =>
    trace.type === "scattergl" ? { ...trace, type: "scatter" } : trace,
  );
  const { traces, legend, height } = fitLegend(
    given as Data[],
    layout ?? {},
    { width, height: heightOf(figure) },
    `12px ${family}`,
  );
  // The note becomes text of the page, and needs no room in the plot.
  const lifted = notesOf(figure).length > 0 && {
    annotations: layout.annotations?.filter((annotation) => !isNote(annotation)),
    margin: { ...layout.margin, b: undefined },
  };
  return {
    data: traces as Data[],
    layout: {
      ...layout,
      ...plainAxes(layout ?? {}, traces as Data[], width < narrow),
      ...lifted,
      title: undefined,
      width,
      height,
      legend: { ...legend },
      template: template(theme, family),
    } as Partial<Layout>,
  };
}

/** Writes an axis's numbers out where they are short: 5, 10, 20, 50, 100, in place of Plotly's 5, 10, 2, 5, 10². */
function plainAxes(layout: Partial<Layout>, traces: Data[], cramped: boolean) {
  const axes = Object.entries(layout as Record<string, Partial<LayoutAxis>>).filter(
    ([name, axis]) => /^[xy]axis\d*$/.test(name) && (axis?.exponentformat ?? "power") === "power",
  );
  return Object.fromEntries(
    axes.map(([name, axis]) => {
      const sizes = traces
        .flatMap((trace) => (trace as Record<string, unknown>)[name.charAt(0)])
        .map((value) => Math.abs(Number(value)))
        .filter((size) => size > 0);
      const [least, most] = [sizes.reduce((a, b) => Math.min(a, b), Infinity), sizes.reduce((a, b) => Math.max(a, b), 0)];
      const short = most < 1e6 && (axis?.type === "log" ? least : most) >= 1e-3;
      const minorloglabels = short || most < 100 * least ? "complete" : "none";
      const ticks = cramped && name.startsWith("x") && axis?.type === "log" && decadesOf(axis);
      return [name, { minorloglabels, ...axis, ...(short && { exponentformat: "none" }), ...ticks }];
    }),
  );
}

/** A narrow logarithmic axis has room for the powers of ten alone, if it lists at least two. */
function decadesOf({ tickvals, ticktext }: Partial<LayoutAxis>) {
  if (!Array.isArray(tickvals) || !Array.isArray(ticktext)) return undefined;
  const isKept = (_: unknown, index: number) => Number(tickvals[index]).toExponential().startsWith("1e");
  const decades = { tickvals: tickvals.filter(isKept), ticktext: ticktext.filter(isKept) };
  return decades.tickvals.length >= 2 ? decades : undefined;
}

function template(theme: Theme, family: string): object {
  const { paper, ink, muted, grid, edge } = palettes[theme];
  const axis = {
    automargin: true,
    gridcolor: grid,
    linecolor: edge,
    zerolinecolor: edge,
    tickcolor: edge,
    tickfont: { color: muted },
    title: { standoff: 10, font: { color: muted, size: 12.5 } },
    exponentformat: "power",
    separatethousands: true,
  };
  return {
    layout: {
      colorway,
      font: { family, size: 12, color: ink },
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      margin: { l: 56, r: 16, t: 24, b: 48 },
      xaxis: { ...axis, showline: true, ticks: "outside", ticklen: 4 },
      yaxis: { ...axis, ticklabelstandoff: 6 },
      hoverlabel: { bgcolor: paper, bordercolor: edge, font: { family, color: ink }, namelength: -1 },
      shapedefaults: { line: { color: muted } },
      annotationdefaults: { arrowcolor: muted },
    },
    data: { bar: [{ error_x: { color: ink, thickness: 1 }, error_y: { color: ink, thickness: 1 } }] },
  };
}
