import MarkdownIt from "markdown-it";
import { highlightToHtml } from "../editor/languages";
import { math } from "./math";

/** Says where a link or an image of a Markdown cell leads, given its address as written; nowhere, if the answer is empty. */
export type Resolver = (address: string, kind: "link" | "image") => string;

const markdown = new MarkdownIt({ html: true, linkify: true, highlight: highlightToHtml }).use(math);

// Otherwise a file name such as `model.py` becomes a link to a host.
markdown.linkify.set({ fuzzyLink: false });

/** Markdown as HTML, which has yet to be sanitised. */
export const renderMarkdown = (source: string) => markdown.render(source);

export function headingsOf(source: string) {
  const tokens = markdown.parse(source, {});
  return tokens.flatMap((token, index) => {
    if (token.type !== "heading_open") return [];
    const words = tokens[index + 1]?.children?.filter((child) => child.type !== "html_inline") ?? [];
    return { level: Number(token.tag.slice(1)), text: words.map((word) => word.content).join("") };
  });
}
