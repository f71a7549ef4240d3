import type { Data, Layout } from "plotly.js";
import { wrap } from "./chartNotes";

/** Below this width a legend goes under the plot instead of beside it. */
export const narrow = 600;

/** Plotly's own measures, in pixels: a row, a further line in it, what stands beside a name, and the plot's usual margins. */
const [rowHeight, lineHeight, keyWidth, margins] = [19, 16, 50, 80];

type Entry = { name?: unknown; labels?: unknown; showlegend?: boolean; type?: string };

/**
 * Plotly scrolls a legend that is taller than the plot, and lets a wide one cover it. Such a legend goes under the plot, with its
 * names wrapped, and the chart grows by as much as it needs.
 */
export function fitLegend(traces: Data[], layout: Partial<Layout>, size: { width: number; height: number }, font: string) {
  const listed = (traces as Entry[]).filter((trace) => trace.showlegend !== false && trace.type !== "heatmap");
  const names = listed.flatMap(({ labels, name }) => (Array.isArray(labels) ? labels : [name ?? "trace 00"])).map(String);
  const widthOf = measurer(font);
  const widest = names.reduce((most, name) => Math.max(most, widthOf(name) + keyWidth), 0);
  const fitsBeside = size.width >= narrow && widest <= 0.3 * size.width && rowHeight * names.length <= size.height - margins;
  if (fitsBeside || !(layout.showlegend ?? names.length > 1)) return { traces, legend: layout.legend, height: size.height };

  const room = size.width - margins - keyWidth;
  const wrapped = (name: string) => wrap(name, room / widthOf(name));
  const columns = Math.max(Math.floor((size.width - margins) / widest), 1);
  const lines = names.reduce((sum, name) => sum + wrapped(name).split("<br>").length - 1, 0);
  const below = { orientation: "h", traceorder: "normal", x: 0, xanchor: "left", y: 0, yref: "container", yanchor: "bottom" };
  return {
    traces: traces.map((trace) => (trace.name ? { ...trace, name: wrapped(String(trace.name)) } : trace)),
    legend: { ...layout.legend, ...below, maxheight: 1e5 },
    height: size.height + rowHeight * Math.ceil(names.length / columns) + lineHeight * lines + 10,
  };
}

function measurer(font: string) {
  const pen = new OffscreenCanvas(1, 1).getContext("2d");
  if (pen) pen.font = font;
  return (text: string) => Math.max(...text.split("<br>").map((line) => pen?.measureText(line).width ?? 7 * line.length));
}
