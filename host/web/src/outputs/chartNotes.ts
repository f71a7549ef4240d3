import type { Layout } from "plotly.js";

type Changes = Record<string, string | number>;

/**
 * Plotly cuts a note off at the chart's edge, and a line's label at the plot's. Each of these measures a chart as it is drawn, and
 * gives the changes of layout that bring its texts in. They are applied in turn.
 */
export const noteFitters = [wrapNotes, shiftNotes, turnLabels];

function wrapNotes(chart: Element, layout: Partial<Layout>) {
  const changes: Changes = {};
  for (const { index, box } of drawn(chart, ".annotation", ".annotation-text")) {
    const text = layout.annotations?.[index]?.text;
    if (text && box.width > chart.clientWidth)
      changes[`annotations[${index}].text`] = wrap(text, chart.clientWidth / box.width);
  }
  return changes;
}

function shiftNotes(chart: Element, layout: Partial<Layout>) {
  const changes: Changes = {};
  const edge = chart.getBoundingClientRect();
  for (const { index, box } of drawn(chart, ".annotation", ".annotation-text")) {
    const note = layout.annotations?.[index];
    const shift = Math.ceil(Math.max(edge.left - box.left, 0)) - Math.ceil(Math.max(box.right - edge.right, 0));
    // An arrow must go on pointing where it did, so only its tail moves.
    if (shift && note?.showarrow === false) changes[`annotations[${index}].xshift`] = (note.xshift ?? 0) + shift;
    else if (shift && (note?.axref ?? "pixel") === "pixel") changes[`annotations[${index}].ax`] = (note?.ax ?? -10) + shift;
  }
  return changes;
}

/** A label that ends at its line goes to the line's other side, if there is more room. One above the plot goes below its line. */
function turnLabels(chart: Element, layout: Partial<Layout>) {
  const changes: Changes = {};
  const plot = chart.querySelector(".nsewdrag")?.getBoundingClientRect();
  for (const { index, box } of drawn(chart, ".shape-group", ".shape-label-text")) {
    const label = layout.shapes?.[index]?.label;
    if (plot && box.top < plot.top && label?.yanchor === "bottom") changes[`shapes[${index}].label.yanchor`] = "top";
    if (!plot || !label?.text || label.xanchor !== "right" || box.left >= plot.left) continue;
    const [before, after] = [box.right - plot.left, plot.right - box.right - 8];
    if (after > before) changes[`shapes[${index}].label.xanchor`] = "left";
    changes[`shapes[${index}].label.text`] = wrap(label.text, Math.max(before, after) / box.width);
  }
  return changes;
}

function drawn(chart: Element, group: string, text: string) {
  return [...chart.querySelectorAll(`${group}[data-index] ${text}`)]
    .map((node) => ({ index: Number(node.closest(group)?.getAttribute("data-index")), box: node.getBoundingClientRect() }))
    .filter(({ box }) => box.width > 0);
}

/** Breaks a text into lines of at most a share of its present width. Letters differ in width, so some room is left. */
export function wrap(text: string, share: number) {
  if (share >= 1) return text;
  const lines = text.split("<br>");
  const most = Math.max(Math.floor(0.9 * share * Math.max(...lines.map((line) => line.length))), 1);
  const piece = new RegExp(`\\S.{0,${most - 1}}(?= |$)|\\S{1,${most}}`, "g");
  return lines.flatMap((line) => line.match(piece) ?? "").join("<br>");
}
