import { type ComponentChild, render } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Resolver } from "./markdown";
import { sanitise } from "./sanitise";
import { ImageButtons, saveDrawing, TableButtons } from "./Tools";

/** A table cell of up to this many characters, such as a name, stays on one line. */
const longestUnbroken = 24;

/** Shows HTML or SVG from a notebook. */
export function Markup({ markup, look, resolve }: { markup: string; look: "prose" | "rich"; resolve?: Resolver }) {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const fragment = sanitise(markup, resolve);
    for (const drawing of fragment.querySelectorAll<SVGElement>("svg:not(:not(div) > svg)")) frameDrawing(drawing);
    for (const table of fragment.querySelectorAll<HTMLTableElement>("table:not(table table)")) frameTable(table);
    for (const bar of fragment.querySelectorAll("progress:not([aria-label])")) bar.setAttribute("aria-label", "Progress");
    for (const block of fragment.querySelectorAll<HTMLElement>(".katex-display")) block.tabIndex = 0;
    host.current?.replaceChildren(fragment);
  }, [markup, look, resolve]);
  return <div ref={host} class={`markup ${look}`} />;
}

/** Puts a table in a box that scrolls, under a title that stays put. */
function frameTable(table: HTMLTableElement) {
  const folded = table.closest("details");
  const name = table.caption?.textContent ?? folded?.querySelector("summary")?.textContent ?? "";
  const note = table.nextElementSibling?.querySelector(".lab-notes > li")?.textContent;
  const warning = note?.startsWith("These are the first") ? note : undefined;
  const box = element("div", "table-box");
  table.replaceWith(box);
  for (const cell of table.querySelectorAll("td")) cell.classList.toggle("short", cell.textContent.length <= longestUnbroken);
  const title = element("div", "table-title");
  title.append(element("span", "grow", table.caption?.textContent));
  title.append(tools(<TableButtons table={table} title={name} warning={warning} />));
  table.caption?.classList.add("unseen");
  box.append(title, table);
  inScroller(table, "table-scroller");
}

function frameDrawing(drawing: SVGElement) {
  const box = element("div", "drawing");
  drawing.replaceWith(box);
  box.append(tools(<ImageButtons save={(format) => saveDrawing(drawing, format)} />), drawing);
  inScroller(drawing, "drawing-scroller");
}

function inScroller(content: Element, className: string) {
  const scroller = element("div", className);
  scroller.tabIndex = 0;
  content.replaceWith(scroller);
  scroller.append(content);
}

function tools(buttons: ComponentChild) {
  const bar = element("span", "output-tools");
  render(buttons, bar);
  return bar;
}

function element(tag: string, className: string, textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}
