import readme from "../../../../README.md?raw";
import type { Resolver } from "../outputs/markdown";

// The manual is the repository's README and docs, built into the client, so it needs no network.
const sources = import.meta.glob<string>("../../../../docs/*.md", { query: "?raw", import: "default", eager: true });
const files = import.meta.glob<string>("../../../../docs/{images/*,*.json}", { query: "?url", import: "default", eager: true });

export interface ManualPage {
  /** Empty for the README. */
  name: string;
  title: string;
  source: string;
}

const nameOf = (path: string) => /([^/]+)\.md$/.exec(path)?.[1]?.replace(/^README$/, "");
const pageOf = (name: string, source: string) => ({ name, source, title: /^# (.+)/m.exec(source)?.[1] ?? name });

export const pages: ManualPage[] = [
  pageOf("", readme),
  ...Object.entries(sources).map(([path, source]) => pageOf(nameOf(path) ?? path, source)),
];

export const addressOf = (name: string, anchor = "") => `/manual${name && `/${name}`}${anchor && `#${anchor}`}`;

/** The README's table of subjects, and then any page that it leaves out. */
export function contents() {
  const subjects = [...readme.matchAll(/^\| (.+?) \| (\[.+) \|\r?$/gm)].map(([, subject = "", links = ""]) => ({
    subject,
    links: [...links.matchAll(/\[(.+?)\]\(docs\/(.+?)\.md\)/g)].map(([, title = "", name = ""]) => ({ title, name })),
  }));
  const others = pages.filter(({ name }) => name && !subjects.some(({ links }) => links.some((link) => link.name === name)));
  return [...subjects, { subject: "More", links: others }].filter(({ links }) => links.length > 0);
}

/** Leads a link of the repository to the same thing in the lab. */
export const resolve: Resolver = (address) => {
  if (/^([a-z]+:|#)/.test(address)) return address;
  const [path = "", anchor] = address.split("#");
  const page = nameOf(path);
  if (page !== undefined) return addressOf(page, anchor);
  if (path.endsWith(".ipynb")) return addressOf(path.split("/").at(-1) ?? "");
  if (/(^|\/)notebooks\/?$/.test(path)) return "/";
  return files[`../../../../docs/${path.replace(/^docs\//, "")}`] ?? "";
};

/** A heading's anchor, as GitHub makes it. */
export const anchorOf = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
