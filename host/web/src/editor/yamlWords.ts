import { yamlLanguage } from "@codemirror/lang-yaml";

type SyntaxNode = ReturnType<typeof yamlLanguage.parser.parse>["topNode"];

/** A step from a value into one of its parts: a key of a mapping, or, with no key, an item of a list. */
export interface Step {
  key?: string;
  /** All the keys of that mapping, each with its value as written. */
  record?: Map<string, string>;
}

/** A key or a single value of a YAML text. */
export interface Word {
  from: number;
  to: number;
  text: string;
  /** For a key, the last step is the key itself. */
  path: Step[];
  isKey: boolean;
  /** Whether it stands between brackets or braces. */
  inline: boolean;
  quoted: boolean;
}

/** The words of a text, which need not be whole or right. */
export function wordsOf(text: string) {
  const words: Word[] = [];
  const written = (node: SyntaxNode | null) => (node ? text.slice(node.from, node.to).replace(/^(["'])(.*)\1$/, "$2") : "");

  function visit(node: SyntaxNode, path: Step[], isKey: boolean, inline: boolean) {
    if (node.name.endsWith("Literal")) {
      words.push({
        from: node.from,
        to: node.to,
        text: written(node),
        path,
        isKey,
        inline,
        quoted: node.name === "QuotedLiteral",
      });
      return;
    }
    const pairs = node.getChildren("Pair");
    const keyOf = (pair: SyntaxNode) => written(pair.getChild("Key"));
    const valueIn = (pair: SyntaxNode) => written(pair.getChild("Literal") ?? pair.getChild("QuotedLiteral"));
    const record = new Map(pairs.map((pair) => [keyOf(pair), valueIn(pair)]));
    for (let child = node.firstChild; child; child = child.nextSibling) {
      const step = child.name === "Pair" ? [{ key: keyOf(child), record }] : child.name === "Item" ? [{}] : [];
      visit(child, [...path, ...step], isKey || child.name === "Key", inline || node.name.startsWith("Flow"));
    }
  }

  visit(yamlLanguage.parser.parse(text).topNode, [], false, false);
  return words;
}

/** The word that is being typed at a position, with its text so far, and all the words. */
export function wordBeingTyped(text: string, position: number) {
  const before = text.slice(text.lastIndexOf("\n", position - 1) + 1, position);
  const after = text.slice(position).split("\n", 1)[0] ?? "";
  // A letter gives an empty place a word. A word that starts its line is read as a key, so it is given its colon too.
  const startsLine = /^\s*(-\s+)*[\w-]*$/.test(position === 0 ? "" : before) && !/[:,\]}]/.test(after);
  const ending = startsLine ? ": " : after.trim() === "" ? closersOf(before) : "";
  const words = wordsOf(`${text.slice(0, position)}x${ending}${text.slice(position)}`);
  const found = words.find(({ from, to }) => from <= position && position < to);
  if (!found) return null;
  const from = found.from + (found.quoted ? 1 : 0);
  return { word: { ...found, from, text: text.slice(from, position) }, words: words.filter((other) => other !== found) };
}

/** What closes the brackets and braces that a line leaves open. */
function closersOf(line: string) {
  let closers = "";
  for (const character of line) {
    if (character === "[" || character === "{") closers = (character === "[" ? "]" : "}") + closers;
    else if (character === closers[0]) closers = closers.slice(1);
  }
  return closers;
}

/** Letter case and the marks between words do not count in a key. */
export const sameKey = (a: string, b: string) =>
  a.replace(/[-_ ]/g, "").toLowerCase() === b.replace(/[-_ ]/g, "").toLowerCase();
