import { call } from "../shell/api";
import type { Outline, Source } from "../topology/protocol";
import type { Named } from "./scenarioNames";

/** Where a scenario's text is kept: its file, or its cell's notebook. */
export type Home = () => Source;

const hasUnlistedNodes = /^(train|formation)\s*:|^(nodes|links)\s*:[ \t]*[^\s[#]/m;

const answers = new Map<string, Promise<Named[] | undefined>>();
const mostKept = 8;

/**
 * The nodes of a train or a table, which only a kernel can list. It reads neither if that has a mistake, so the part that is being typed
 * is left out: its whole section, or else its line. The question then also stays the same from one keystroke to the next.
 */
export async function unlistedNodes(text: string, position: number, home: Home) {
  if (!hasUnlistedNodes.test(text)) return [];
  const without = (start: RegExp) => {
    const starts = [0, ...[...text.matchAll(start)].map((match) => match.index)];
    const [from, to] = [starts.findLast((at) => at <= position), starts.find((at) => at > position)];
    return text.slice(0, from) + text.slice(to ?? text.length);
  };
  return (await nodesOf(without(/^\w/gm), home)) ?? (await nodesOf(without(/^/gm), home)) ?? [];
}

function nodesOf(code: string, home: Home) {
  const question = { ...home(), code };
  const key = JSON.stringify(question);
  const answer =
    answers.get(key) ??
    call<Outline>("POST", "topology/outline", question).then(
      ({ network }) =>
        network?.nodes.length
          ? network.nodes.map(({ name, kind }) => ({ name, kind, list: "nodes", record: new Map() }))
          : undefined,
      () => void answers.delete(key),
    );
  if (answers.size >= mostKept) answers.clear();
  answers.set(key, answer);
  return answer;
}
