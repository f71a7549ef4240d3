import { ChartLine, type LucideIcon, Network, Plus, Unplug } from "lucide-preact";
import page from "../../../../docs/snippets.md?raw";
import { newCell } from "../notebook/cellEvents";
import type { Workbench } from "../notebook/Workbench";
import { Menu } from "../shell/Menu";

/** The menu is a page of the manual, whose samples a test runs: a section for each group, and a heading for each snippet. */
const groups = page
  .replaceAll("\r\n", "\n")
  .split(/^## /m)
  .slice(1)
  .map((section) => [...section.matchAll(/^### (.+)[\s\S]*?^```csharp\n([\s\S]*?)\n```/gm)])
  .map((snippets) => snippets.map(([, label = "", code = ""]) => ({ label, code })));

const icons: LucideIcon[] = [Network, ChartLine, Unplug];

/** What the snippets call the user's scenario, and how a cell declares one. */
const placeholder = /\bnet\b/g;
const declaration =
  /^\s*#!scenario\b[ \t]*(?:--name[ \t]+)?(\w*)|^(?:var|Scenario) (\w+) = (?:new Scenario\b|Scenario\.(?:Load|Parse)\b)/gm;

export function InsertMenu({ bench }: { bench: Workbench }) {
  const items = groups.flatMap((group, index) => [
    ...(index > 0 ? (["-"] as const) : []),
    ...group.map(({ label, code }) => ({ label, icon: icons[index] ?? Plus, action: () => insert(bench, code) })),
  ]);
  return <Menu label="Insert" icon={Plus} look="quiet" items={items} />;
}

/** Puts a snippet under the current cell, or in its place if that is empty. It asks about the nearest scenario above. */
function insert(bench: Workbench, code: string) {
  const { cells, current } = bench;
  const isBlank = current?.type === "code" && current.source.trim() === "";
  const index = Math.min(bench.index.value + (isBlank ? 0 : 1), cells.length);
  const declared = (some: typeof cells) => some.flatMap((cell) => (cell.type === "code" ? scenariosOf(cell.source) : []));
  const isScenario = scenariosOf(code).length > 0;
  const above = isScenario ? undefined : declared(cells.slice(0, index)).at(-1);
  const taken = declared(cells);
  const name = above ?? ["net", ...taken.map((_, number) => `net${number + 2}`)].find((free) => !taken.includes(free));
  // A question with no scenario above it brings the first one along, so that it runs.
  const sources = isScenario || above ? [code] : [groups[0]?.[0]?.code ?? "", code];
  const made = sources.map((source) => newCell("code", source.replace(placeholder, name ?? "")));
  bench.perform(made.map((cell, offset) => ({ do: "insert", cell, index: index + offset })));
  bench.focus(made[0], "edit");
}

const scenariosOf = (source: string) => [...source.matchAll(declaration)].map((match) => match[1] || match[2] || "scenario");
