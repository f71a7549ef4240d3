import MiniSearch from "minisearch";
import { addressOf, anchorOf, pages } from "./pages";

const mostResults = 25;
const excerptLength = 220;

const plain = (markdown: string) =>
  markdown
    .replace(/!?\[([^\]]*)\]\([^)]*\)/g, "$1")
    .replace(/```.*|\|[-| :]+\||[`*]/g, "")
    .replace(/[\s|]+/g, " ");

const sections = pages.flatMap(({ name, title, source }) =>
  source.split(/^(?=##+ )/m).map((part, index) => {
    const heading = plain(/^#+ (.*)/.exec(part)?.[1] ?? "");
    const address = addressOf(name, index === 0 ? "" : anchorOf(heading));
    return { title, heading, address, text: plain(part.replace(/^#.*/, "")).trim() };
  }),
);

const index = new MiniSearch({
  fields: ["title", "heading", "text"],
  tokenize: (text) => text.split(/[^\p{L}\p{N}]+/u).filter(Boolean),
  searchOptions: { boost: { title: 2, heading: 3 }, prefix: true, fuzzy: (term) => term.length > 4 && 0.2 },
});
index.addAll(sections.map((section, id) => ({ ...section, id })));

/** The sections that hold all the words, or else any. An excerpt's odd parts are the words that were found. */
export function search(query: string) {
  const withAll = index.search(query, { combineWith: "AND" });
  return (withAll.length > 0 ? withAll : index.search(query)).slice(0, mostResults).flatMap(({ id, terms }) => {
    const section = sections[id];
    if (!section) return [];
    // Terms are letters and digits alone.
    const found = new RegExp(`(?<![\\p{L}\\p{N}])(${terms.toSorted((a, b) => b.length - a.length).join("|")})`, "iu");
    const start = section.text.lastIndexOf(" ", section.text.search(found) - 50) + 1;
    const end = section.text.indexOf(" ", start + excerptLength);
    const excerpt = (start > 0 ? "… " : "") + (end < 0 ? section.text.slice(start) : `${section.text.slice(start, end)} …`);
    return { ...section, excerpt: excerpt.split(found) };
  });
}
