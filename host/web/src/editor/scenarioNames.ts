import { sameKey, type Word } from "./yamlWords";

/** Something that a scenario's text gives a name to. */
export interface Named {
  name: string;
  /** The key of the list that holds it, such as `nodes`. */
  list: string;
  /** Such as `switch` or `flow`. */
  kind: string;
  record: Map<string, string>;
}

/** The lists that a key's value refers to, where its description does not show that they are the nodes alone. */
const referents: Record<string, string[]> = {
  name: [],
  from: ["nodes", "services"],
  to: ["nodes", "services"],
  path: ["nodes", "links"],
  paths: ["nodes", "links"],
  towards: ["nodes", "links"],
  link: ["nodes", "links"],
  wifi: ["nodes"],
  babbler: ["flows", "nodes"],
  "reply-to": ["flows"],
};

/** The named items of the text's main lists, in its order. */
export function namedIn(words: Word[]): Named[] {
  return words.flatMap(({ path: [list, item, field, deeper], isKey, text }) => {
    if (isKey || deeper || !list?.key || item?.key || !field?.record || !sameKey(field.key ?? "", "name")) return [];
    const key = list.key.toLowerCase();
    const kind = key === "nodes" ? field.record.get("kind") || "station" : key.replace(/s$/, "");
    return [{ name: text, list: key, kind, record: field.record }];
  });
}

/** The named things that a value may refer to. */
export async function referredTo({ path }: Word, description: string, words: Word[], unlisted: () => Promise<Named[]>) {
  const key = path.findLast((step) => step.key)?.key?.toLowerCase() ?? "";
  const lists = referents[key] ?? (/\b(nodes?|servers?|switch(es)?)\b/.test(description) ? ["nodes"] : []);
  const isLink = sameKey(path[0]?.key ?? "", "links");
  const listed = namedIn(words);
  const names = new Set(listed.map(({ name }) => name));
  const others = lists.includes("nodes") ? (await unlisted()).filter(({ name }) => !names.has(name)) : [];
  return [...listed, ...others].filter(
    ({ list, kind }) =>
      lists.includes(list) && !(isLink && list === "services") && (key !== "wifi" || sameKey(kind, "access-point")),
  );
}

/** A named thing's settings, and for a node, its neighbours. */
export function detailsOf({ name, list, record }: Named, words: Word[]) {
  const settings = [...record].filter(([key, value]) => value && key !== "name" && key !== "kind");
  const neighbours = words.flatMap(({ path: [first, , end], isKey, text }) => {
    const isEnd = list === "nodes" && first?.key === "links" && !isKey && text === name;
    return (isEnd && end?.record?.get({ from: "to", to: "from" }[end.key ?? ""] ?? "")) || [];
  });
  const most = 12;
  const rest = neighbours.length > most ? ` and ${neighbours.length - most} more` : "";
  return [
    settings.map(([key, value]) => `${key}: ${value}`).join(", "),
    neighbours.length > 0 ? `Linked to ${neighbours.slice(0, most).join(", ")}${rest}.` : "",
  ];
}
