const looks = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "stroke-linecap"];
const textLooks = ["font-size", "font-weight", "text-anchor", "dominant-baseline", "text-decoration"];

/** A copy of the scene that needs no style sheet, in the light theme's colours, and with its title and time above it. */
export function stillOf(scene: SVGSVGElement, caption: string) {
  const still = scene.cloneNode(true) as SVGSVGElement;
  const { dataset } = document.documentElement;
  const { theme } = dataset;
  dataset.theme = "light";
  const copies = still.querySelectorAll("rect, path, text");
  scene.querySelectorAll("rect, path, text").forEach((shape, index) => {
    const style = getComputedStyle(shape);
    for (const name of shape.tagName === "text" ? [...looks, ...textLooks] : looks)
      copies[index]?.setAttribute(name, asRgb(style.getPropertyValue(name)));
  });
  dataset.theme = theme;

  const { x, y, width, height } = scene.viewBox.baseVal;
  const wide = Math.max(width, 8 * caption.length);
  const heading = Object.assign(document.createElementNS(scene.namespaceURI, "text"), { textContent: caption });
  setAll(heading, { x: x + 4, y: y - 6, "font-size": 14, "font-weight": 600 });
  setAll(still, { viewBox: `${x} ${y - 24} ${wide} ${height + 24}`, width: wide, height: height + 24 });
  setAll(still, { style: "", "font-family": "Inter, system-ui, sans-serif" });
  still.append(heading);
  return still;
}

function setAll(element: Element, attributes: Record<string, string | number>) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

/** A mixed colour is computed as `color(srgb …)`, which drawing programs do not read. */
function asRgb(value: string) {
  const parts = /^color\(srgb (\S+) (\S+) (\S+)\)$/.exec(value)?.slice(1);
  return parts ? `rgb(${parts.map((part) => Math.round(255 * Number(part))).join(", ")})` : value;
}
