import "./manual.css";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Markup } from "../outputs/Markup";
import { renderMarkdown } from "../outputs/markdown";
import type { Entry } from "../protocol";
import { call } from "../shell/api";
import { relabel } from "../shell/navigation";
import { DeadEnd, Page } from "../shell/Page";
import { attempt } from "../shell/toasts";
import { count } from "../shell/words";
import { addressOf as addressOfFile, decode } from "../workspace/paths";
import { addressOf, anchorOf, contents, type ManualPage, pages, resolve } from "./pages";
import { search } from "./search";

/** A page of the manual, beside its contents. While the search box holds words, the results stand in its place. */
export function Manual({ name }: { name: string }) {
  const [query, setQuery] = useState(new URLSearchParams(location.search).get("q") ?? "");
  const page = pages.find((candidate) => candidate.name === name.replace(/\.md$/, ""));
  if (name.endsWith(".ipynb")) return <Example name={name} />;
  if (!page) return <DeadEnd title="No such page" message="The manual has no page at this address." />;

  // The address keeps the words, so that Back leads to the results.
  function seek(words: string) {
    setQuery(words);
    relabel(addressOf(name) + (words && `?q=${encodeURIComponent(words)}`));
  }

  return (
    <Page title={name ? page.title : "Manual"}>
      <div class="manual">
        <input
          class="input"
          type="search"
          aria-label="Search the manual"
          placeholder="Search the manual"
          maxLength={200}
          value={query}
          onInput={(event) => seek(event.currentTarget.value)}
        />
        {query.trim() ? <Results query={query} /> : <Article page={page} />}
        <nav aria-label="Contents">
          <PageLink name="" title="Overview" current={page} />
          {contents().map(({ subject, links }) => (
            <div key={subject}>
              <strong>{subject}</strong>
              {links.map((link) => (
                <PageLink key={link.name} name={link.name} title={link.title} current={page} />
              ))}
            </div>
          ))}
        </nav>
      </div>
    </Page>
  );
}

function PageLink({ name, title, current }: { name: string; title: string; current: ManualPage }) {
  return (
    <a href={addressOf(name)} aria-current={name === current.name ? "page" : undefined}>
      {title}
    </a>
  );
}

function Article({ page }: { page: ManualPage }) {
  const article = useRef<HTMLElement>(null);
  const markup = useMemo(() => renderMarkdown(page.source), [page]);
  useLayoutEffect(() => {
    for (const heading of article.current?.querySelectorAll("h2, h3, h4") ?? []) heading.id = anchorOf(heading.textContent);
    document.getElementById(decode(location.hash.slice(1)))?.scrollIntoView();
  }, [markup]);
  return (
    <article ref={article}>
      <Markup look="prose" markup={markup} resolve={resolve} />
    </article>
  );
}

function Results({ query }: { query: string }) {
  const results = search(query);
  return (
    <article class="results">
      <h1 aria-live="polite">{results.length > 0 ? count(results.length, "section") : "Nothing found"}</h1>
      {results.map(({ address, title, heading, excerpt }, place) => (
        <p key={place}>
          <a href={address}>{heading === title ? title : `${title} › ${heading}`}</a>
          {excerpt.map((part, index) => (index % 2 === 1 ? <mark key={index}>{part}</mark> : part))}
        </p>
      ))}
    </article>
  );
}

/** A link to an example leads on to the workspace's copy of it. */
function Example({ name }: { name: string }) {
  useEffect(() => {
    void attempt(async () => location.replace(addressOfFile(await call<Entry>("POST", "examples/open", { name }))));
  }, [name]);
  return <Page title={name}>{null}</Page>;
}
