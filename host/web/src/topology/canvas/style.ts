import type { StylesheetJson } from "cytoscape";

/** A canvas knows no style sheet, so this reads the theme's colours from the page. */
export function canvasStyle(): StylesheetJson {
  const page = getComputedStyle(document.documentElement);
  const [paper = "", ink = "", muted = "", accent = "", bad = ""] = ["paper", "ink", "muted", "accent", "bad"].map((name) =>
    page.getPropertyValue(`--${name}`).trim(),
  );
  const text = { label: "data(label)", "font-family": "Inter Variable, system-ui, sans-serif", "min-zoomed-font-size": 6 };
  const halo = (colour: string) => ({ "underlay-color": colour, "underlay-opacity": 0.3, "underlay-padding": 6 });
  return [
    {
      selector: "core",
      style: {
        "selection-box-color": accent,
        "selection-box-border-color": accent,
        "selection-box-opacity": 0.15,
        "active-bg-opacity": 0,
      } as never,
    },
    {
      selector: "node",
      style: {
        ...text,
        width: "data(width)",
        height: "data(height)",
        shape: "round-rectangle",
        "corner-radius": "4",
        "background-color": "data(colour)",
        "background-opacity": 0.16,
        "border-color": "data(colour)",
        "border-width": 1.3,
        color: ink,
        "font-size": 12,
        "font-weight": 600,
        "text-valign": "center",
        "text-wrap": "wrap",
        "line-height": 1.2,
        "overlay-opacity": 0,
      },
    },
    { selector: "node.station", style: { "corner-radius": "13", "font-weight": 400 } },
    { selector: "node.group", style: { "border-style": "double", "border-width": 4 } },
    { selector: "node.missing", style: { "border-style": "dashed", "border-color": bad, "background-opacity": 0, color: bad } },
    {
      selector: "edge",
      style: {
        ...text,
        width: 1.5,
        "curve-style": "bezier",
        "line-color": "data(colour)",
        "source-arrow-color": "data(colour)",
        "target-arrow-color": "data(colour)",
        color: muted,
        "font-size": 10,
        "text-background-color": paper,
        "text-background-opacity": 1,
        "text-background-padding": "2px",
        "text-events": "yes",
        "overlay-opacity": 0,
      },
    },
    { selector: "edge.air", style: { "line-style": "dotted" } },
    { selector: "edge.busy", style: { width: 3, color: ink, "font-size": 11 } },
    { selector: "edge.out", style: { "line-style": "dashed", "line-dash-pattern": [7, 5] } },
    { selector: "edge.forth, edge.flow", style: { "target-arrow-shape": "triangle" } },
    { selector: "edge.back", style: { "source-arrow-shape": "triangle" } },
    {
      selector: "edge.flow",
      style: {
        width: 1.2,
        "curve-style": "unbundled-bezier",
        "control-point-distances": "data(bend)",
        "line-style": "dashed",
        "text-rotation": "autorotate",
      },
    },
    { selector: "node.wrong", style: { ...halo(bad), "border-color": bad, "border-width": 2 } },
    { selector: "edge.wrong", style: { ...halo(bad), "line-color": bad, "target-arrow-color": bad, color: bad } },
    { selector: ":selected, node.end", style: halo(accent) },
  ];
}
