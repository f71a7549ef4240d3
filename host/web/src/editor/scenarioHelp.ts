import type { Completion, CompletionResult } from "@codemirror/autocomplete";
import type { Hover } from "../protocol";
import { detailsOf, type Named, namedIn, referredTo } from "./scenarioNames";
import { choicesOf, formsOf, recordsOf, type Schema, schemasAt, takesBlock, takesText, unitsOf } from "./scenarioSchema";
import { helpBox } from "./signatureHelp";
import { type Home, unlistedNodes } from "./unlistedNodes";
import { type Step, sameKey, type Word, wordBeingTyped, wordsOf } from "./yamlWords";

// Completion and hover in a scenario's YAML. All that they know of keys and values comes from the schema.

const longestText = 1_000_000;
const longestWait = 600;

/** A Markov chain's file is YAML too. */
const isScenario = (text: string) => text.length <= longestText && !/^transitions:/m.test(text);

export async function completeScenario(
  text: string,
  position: number,
  explicit: boolean,
  home: Home,
): Promise<CompletionResult | null> {
  const typing = isScenario(text) && wordBeingTyped(text, position);
  if (!typing) return null;
  const { word, words } = typing;
  const keys = word.isKey ? keysFor(word, /^[\w-]*\s*:/.test(text.slice(position))) : [];
  // The item of a list of names starts its line as a key does.
  const place = word.isKey ? { ...word, path: word.path.slice(0, -1) } : word;
  const forms = schemasAt(place.path).flatMap(formsOf);
  // Enter must stay free to start a new line: before a block, after a comma, and after a number that the user has given no unit.
  const mayEndLine =
    word.text === ""
      ? word.inline
        ? text[position - 1] === ","
        : word.isKey || takesBlock(forms)
      : /^[\d.]+$/.test(word.text);
  if (mayEndLine && !explicit) return null;
  // A list that opens by itself does not wait for a kernel to start.
  const impatience = () => new Promise<Named[]>((resolve) => explicit || setTimeout(resolve, longestWait, []));
  const unlisted = () => Promise.race([unlistedNodes(text, position, home), impatience()]);
  const takesName = keys.length === 0 && takesText(forms);
  const named = takesName ? await referredTo(place, keyOf(place.path).description, words, unlisted) : [];
  const options = keys.length > 0 ? keys : [...valuesFor(place, forms), ...named.map((one) => nameOption(one, place, words))];
  const typed = plain(word.text);
  const rank = ({ label }: Completion) => (plain(label) === typed ? 0 : plain(label).startsWith(typed) ? 1 : 2);
  return {
    from: word.from,
    to: position + (/^[\w-]*/.exec(text.slice(position))?.[0].length ?? 0),
    filter: false,
    options: options
      .filter(({ label }) => (keys.length > 0 ? plain(label).includes(typed) : plain(label).startsWith(typed)))
      .sort((a, b) => rank(a) - rank(b)),
  };
}

export async function explainScenario(text: string, position: number, home: Home): Promise<Hover | null> {
  const words = isScenario(text) ? wordsOf(text) : [];
  const word = words.find(({ from, to }) => from <= position && position <= to);
  const forms = word ? schemasAt(word.path).flatMap(formsOf) : [];
  if (!word || forms.length === 0) return null;
  const { key, description } = keyOf(word.path);
  const answer = (signature: string, ...paragraphs: (string | undefined)[]) => {
    const documentation = paragraphs.filter(Boolean).join("\n");
    return { from: word.from, to: word.to, signature, documentation };
  };
  if (word.isKey) return answer(key, description, takes(forms));
  const unlisted = async () => (takesText(forms) ? unlistedNodes(text, position, home) : []);
  const candidates = key === "name" ? namedIn(words) : await referredTo(word, description, words, unlisted);
  const named = candidates.find(
    ({ name, record }) => name === word.text && (key !== "name" || record === word.path.at(-1)?.record),
  );
  if (named) return answer(`${named.kind} ${named.name}`, ...detailsOf(named, words));
  const meaning = [...choicesOf(forms)].find(([choice]) => sameKey(choice, word.text))?.[1];
  return answer(`${key}: ${word.text}`, meaning || description, takes(forms));
}

function keysFor({ path }: Word, hasColon: boolean): Completion[] {
  const record = path.at(-1)?.record;
  const present = [...(record?.keys() ?? [])].filter((key) => key !== path.at(-1)?.key);
  const records = schemasAt(path.slice(0, -1)).flatMap((schema) => recordsOf(schema, record));
  const isRequired = (key: string) => records.every((form) => form.required?.includes(key));
  const entries = new Map(records.flatMap((form) => Object.entries(form.properties ?? {})));
  return [...entries]
    .filter(([key]) => !present.some((other) => sameKey(other, key)))
    .map(([key, schema]) => ({
      label: key,
      apply: hasColon ? key : `${key}: `,
      type: "key",
      detail: isRequired(key) ? "required" : "",
      info: () =>
        helpBox([key], [schema.description ?? "", takes(records.flatMap((form) => formsOf(form.properties?.[key] ?? {})))]),
    }));
}

function valuesFor(word: Word, forms: Schema[]): Completion[] {
  const { key, description } = keyOf(word.path);
  const number = /^-?\d[\d.]*(e-?\d+)?/.exec(word.text)?.[0];
  const quantities = number ? unitsOf(forms).map((unit) => `${number} ${unit}`) : [];
  // Few keyboards have a µ, so it is offered as it is typed.
  const spelt = (quantity: string) => (/u/.test(word.text) ? quantity.replace("µ", "u") : quantity);
  return [
    ...quantities.map((quantity) => ({ label: spelt(quantity), detail: "unit" })),
    ...[...choicesOf(forms)].map(([label, meaning]) => ({
      label,
      info: () => helpBox([`${key}: ${label}`], [meaning || description]),
    })),
  ];
}

function nameOption(named: Named, word: Word, words: Word[]): Completion {
  return {
    label: named.name,
    apply: /[,:#[\]{}]|^[^\p{L}\d]/u.test(named.name) && !word.quoted ? JSON.stringify(named.name) : named.name,
    detail: named.kind,
    info: () => helpBox([`${named.kind} ${named.name}`], detailsOf(named, words)),
  };
}

/** The nearest key above a value that the schema describes. */
function keyOf(path: Step[]): { key: string; description: string } {
  const key = path.at(-1)?.key;
  const description = schemasAt(path)[0]?.description;
  return path.length === 0 || (key && description)
    ? { key: key ?? "", description: description ?? "" }
    : keyOf(path.slice(0, -1));
}

/** What a value may be, in a sentence or two. */
function takes(forms: Schema[]) {
  const parts = [...forms, ...forms.flatMap((form) => (form.items ? formsOf(form.items) : []))];
  const lists = {
    Units: unitsOf(parts),
    Values: [...choicesOf(parts).keys()].filter((choice) => choice !== "none"),
    Keys: [...new Set(parts.flatMap((form) => Object.keys(form.properties ?? {})))],
  };
  return Object.entries(lists)
    .flatMap(([name, items]) => (items.length > 0 ? `${name}: ${items.join(", ")}.` : []))
    .join(" ");
}

const plain = (text: string) => text.replace(/[-_ ]/g, "").toLowerCase();
