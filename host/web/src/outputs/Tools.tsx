import { Download } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button } from "../shell/Button";
import { copyText, download, fileNameFor } from "../shell/browser";
import { attempt, toast } from "../shell/toasts";
import { csv, tabSeparated } from "./tableText";

const pngScale = 3;

export type ImageFormat = "svg" | "png";

export function SaveButton({ format, save }: { format: string; save: () => unknown }) {
  return <Button look="quiet small" icon={Download} label={format} title={`Save as ${format}`} onClick={() => attempt(save)} />;
}

export function ImageButtons({ save }: { save: (format: ImageFormat) => unknown }) {
  return (
    <>
      <SaveButton format="SVG" save={() => save("svg")} />
      <SaveButton format="PNG" save={() => save("png")} />
    </>
  );
}

/** `title` names the file. `warning` is said on saving, if the page holds only a part of the table. */
export function TableButtons({ table, title, warning }: { table: HTMLTableElement; title: string; warning?: string }) {
  const [label, setLabel] = useState("Copy");

  async function copy() {
    const outcome = copyText(tabSeparated(table)).then(() => "Copied");
    setLabel(await outcome.catch(() => "Could not copy"));
    setTimeout(() => setLabel("Copy"), 2000);
  }

  function save() {
    download(new Blob([csv(table)], { type: "text/csv" }), `${fileNameFor(title, "table")}.csv`);
    if (warning) toast(warning, "warning");
  }

  return (
    <>
      <Button look="quiet small" label={label} title="Copy the table, to paste into a spreadsheet" onClick={copy} />
      <SaveButton format="CSV" save={save} />
    </>
  );
}

/** Saves a diagram, such as a topology or a sequence chart, in black on white whatever the theme. */
export async function saveDrawing(drawing: SVGElement, format: ImageFormat) {
  const file = new Blob([new XMLSerializer().serializeToString(drawing)], { type: "image/svg+xml" });
  const title = drawing.getAttribute("aria-label") ?? drawing.querySelector(":scope > title")?.textContent;
  download(format === "svg" ? file : await rasterise(file), `${fileNameFor(title ?? "", "drawing")}.${format}`);
}

async function rasterise(svg: Blob) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(image.naturalWidth * pngScale, image.naturalHeight * pngScale);
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("The browser cannot make a picture this large. Save it as SVG.");
  pen.fillStyle = "#ffffff";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
