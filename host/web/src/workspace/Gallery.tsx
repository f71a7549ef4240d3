import "./gallery.css";
import { ChevronDown, ChevronUp, NotebookText } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { thumbnail } from "../outputs/Chart";
import { renderMarkdown } from "../outputs/markdown";
import { sanitise } from "../outputs/sanitise";
import type { Entry, Example } from "../protocol";
import { call } from "../shell/api";
import { Button } from "../shell/Button";
import { attempt } from "../shell/toasts";
import { open } from "./fileActions";
import { byQuestion } from "./questions";

/** The examples do not change while the lab runs, so they and their pictures are kept from one visit to the next. */
let known: Example[] = [];
const pictures = new Map<string, string>();

export function Gallery() {
  const [examples, setExamples] = useState(known);
  const [all, setAll] = useState(false);
  const [chosen, setChosen] = useState(0);
  const groups = byQuestion(examples);

  useEffect(() => {
    if (known.length > 0) return;
    void attempt(async () => {
      known = await call<Example[]>("GET", "examples");
      setExamples(known);
    });
  }, []);

  return (
    <section class="examples" aria-labelledby="examples">
      <div class="heading">
        <h2 id="examples">Examples</h2>
        {groups.length > 1 && (
          <Button
            look="quiet"
            icon={all ? ChevronUp : ChevronDown}
            label={all ? "Show fewer" : `Show all ${examples.length}`}
            onClick={() => setAll(!all)}
          />
        )}
      </div>
      {all ? (
        groups.map(({ question, examples }) => (
          <div key={question}>
            <h3>{question}</h3>
            <Cards examples={examples} />
          </div>
        ))
      ) : (
        <>
          <div class="row questions">
            {groups.map(({ question }, index) => (
              <button
                key={question}
                type="button"
                class="button quiet"
                aria-pressed={index === chosen}
                onClick={() => setChosen(index)}
              >
                {question}
              </button>
            ))}
          </div>
          <Cards examples={groups[chosen]?.examples ?? []} />
        </>
      )}
    </section>
  );
}

function Cards({ examples }: { examples: Example[] }) {
  return (
    <div class="gallery">
      {examples.map((example) => (
        <Card key={example.name} example={example} />
      ))}
    </div>
  );
}

function Card({ example: { name, title, summary, chart } }: { example: Example }) {
  const [picture, setPicture] = useState(pictures.get(name));
  const words = useMemo(() => {
    const fragment = sanitise(renderMarkdown(summary));
    for (const repeat of fragment.querySelectorAll(".katex-mathml")) repeat.remove();
    return fragment.textContent;
  }, [summary]);

  useEffect(() => {
    if (!chart || picture) return;
    const keep = (address: string) => setPicture(pictures.set(name, address).get(name));
    // A card without its picture still opens the example.
    thumbnail(chart).then(keep, () => {});
  }, [name, chart, picture]);

  return (
    <button
      type="button"
      class="card"
      onClick={() => attempt(async () => open(await call<Entry>("POST", "examples/open", { name })))}
    >
      <span class="picture">{picture ? <img src={picture} alt="" /> : !chart && <NotebookText aria-hidden />}</span>
      <strong>{title}</strong>
      <span class="summary muted">{words}</span>
    </button>
  );
}
