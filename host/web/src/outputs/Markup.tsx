import { useLayoutEffect, useRef } from "preact/hooks";
import { copyText } from "../shell/browser";
import type { Resolver } from "./markdown";
import { sanitise } from "./sanitise";

/** A table cell of up to this many characters, such as a name, stays on one line. */
const longestUnbroken = 24;

/** Shows HTML or SVG from a notebook. */
export function Markup({ markup, look, resolve }: { markup: string; look: "prose" | "rich"; resolve?: Resolver }) {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const fragment = sanitise(markup, resolve);
    for (const table of fragment.querySelectorAll<HTMLTableElement>("table:not(table table)")) frame(table, look === "rich");
    for (const drawing of fragment.querySelectorAll("svg:not(:not(div) > svg)")) inScroller(drawing, "drawing-scroller");
    for (const bar of fragment.querySelectorAll("progress:not([aria-label])")) bar.setAttribute("aria-label", "Progress");
    for (const block of fragment.querySelectorAll<HTMLElement>(".katex-display")) block.tabIndex = 0;
    host.current?.replaceChildren(fragment);
  }, [markup, look, resolve]);
  return <div ref={host} class={`markup ${look}`} />;
}

/** Puts a table in a box that scrolls, under a title that stays put. */
function frame(table: HTMLTableElement, copyable: boolean) {
  const box = element("div", "table-box");
  table.replaceWith(box);
  for (const cell of table.querySelectorAll("td")) cell.classList.toggle("short", cell.textContent.length <= longestUnbroken);
  if (copyable) {
    const title = element("div", table.caption ? "table-title" : "table-title roomy");
    title.append(element("span", "grow", table.caption?.textContent), copyButton(table));
    table.caption?.classList.add("unseen");
    box.append(title);
  }
  box.append(table);
  inScroller(table, "table-scroller");
}

function inScroller(content: Element, className: string) {
  const scroller = element("div", className);
  scroller.tabIndex = 0;
  content.replaceWith(scroller);
  scroller.append(content);
}

function copyButton(table: HTMLTableElement) {
  const button = element("button", "button quiet small on-hover", "Copy");
  button.title = "Copy the table, to paste into a spreadsheet";
  button.addEventListener("click", async () => {
    const rows = [...table.rows].map((row) => [...row.cells].map(spreadsheetCell).join("\t"));
    button.textContent = await copyText(rows.join("\n")).then(
      () => "Copied",
      () => "Could not copy",
    );
    setTimeout(() => button.replaceChildren("Copy"), 2000);
  });
  return button;
}

/** Text that a spreadsheet would take for a formula gets the apostrophe that keeps it text. */
function spreadsheetCell(cell: HTMLTableCellElement) {
  const text = cell.textContent.replace(/\s+/g, " ").trim();
  return /^[=@"+-]/.test(text) && !/^-?[\d\s.,±e%+-]*$/.test(text) ? `'${text}` : text;
}

function element(tag: string, className: string, textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}
