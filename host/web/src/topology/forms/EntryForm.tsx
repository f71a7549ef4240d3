import { Plus, Trash2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Schema } from "../../editor/scenarioSchema";
import { Button } from "../../shell/Button";
import type { Board } from "../Board";
import { rename } from "../edits";
import { type Entry, isEntry, listOf, type Path, same, setAt, textOf, type Value, valueAt } from "../yaml/values";
import { type Field, fieldsOf, schemaAt } from "./fields";
import { Input } from "./Input";

export const namesList = "topology-names";

/** So many keys are shown at first, beside those that are needed or stated. */
const firstKeys = 10;
const mostEntries = 50;

interface Props {
  board: Board;
  /** One entry, or several of a kind, which are then set together. */
  paths: Path[];
  /** The keys that are shown elsewhere. */
  except?: string[];
}

const entryAt = (board: Board, path: Path) => [valueAt(board.script.scenario.value, path)].find(isEntry) ?? {};

/** The form of any entry of a scenario. All that it knows of keys comes from the schema. */
export function EntryForm({ board, paths, except = [] }: Props) {
  const [showsAll, setShowsAll] = useState(false);
  const [path = []] = paths;
  const entries = paths.map((each) => entryAt(board, each));
  const schema = schemaAt(board.script.scenario.value, path);
  const fields = fieldsOf(schema, entries[0] ?? {}).filter(
    ({ key }) => !except.includes(key) && entries.every((entry) => fieldsOf(schema, entry).some((field) => field.key === key)),
  );
  const showsAtFirst = ({ key, required }: Field, index: number) =>
    path.length === 0 || index < firstKeys || required || entries.some((entry) => entry[key] !== undefined);
  const shown = showsAll ? fields : fields.filter(showsAtFirst);

  function set({ key, required }: Field, value: Value | undefined) {
    return board.edit((draft) => {
      if (key === "name" && required && value === undefined) throw new Error("It needs a name.");
      if (key === "name" && path.length === 2 && typeof path[1] === "number" && typeof value === "string") {
        rename(draft, board.network.value, path, value);
        return path[0] === "nodes" ? [`node:${value}`] : undefined;
      }
      for (const each of paths) {
        setAt(draft, [...each, key], value);
        if (key === "kind") dropForeignKeys(draft, each, schema);
      }
    });
  }

  return (
    <div class="settings">
      {shown.map((field) => {
        const value = entries[0]?.[field.key];
        const inner = [...path, field.key];
        const isNested = field.entries || (field.entry && (isEntry(value) || !field.scalar));
        if (isNested) return paths.length === 1 && <Nested key={field.key} board={board} path={inner} field={field} />;
        const problems = board.checker.problems.value.filter((problem) => inner.every((step, at) => problem.path[at] === step));
        return (
          <div key={field.key} class="with-more">
            <Input
              field={field}
              value={value}
              mixed={entries.some((entry) => !same(entry[field.key], value))}
              problems={problems.map(({ message }) => message)}
              names={namesList}
              onChange={(next) => set(field, next)}
            />
            {field.entry && (
              <Button look="quiet small icon" icon={Plus} label={`${field.label} in detail`} onClick={() => set(field, {})} />
            )}
          </div>
        );
      })}
      {shown.length < fields.length && (
        <Button look="quiet small" label={`${fields.length - shown.length} more settings`} onClick={() => setShowsAll(true)} />
      )}
    </div>
  );
}

/** A switch that becomes a station has no latency any more, and no field in which to clear it. */
function dropForeignKeys(draft: Entry, path: Path, schema: Schema) {
  const entry = [valueAt(draft, path)].find(isEntry) ?? {};
  const own = fieldsOf(schema, entry).map(({ key }) => key);
  for (const key of Object.keys(entry)) if (!own.includes(key)) entry[key] = undefined;
}

/** A key whose value is an entry, or a list of entries. */
function Nested({ board, path, field }: { board: Board; path: Path; field: Field }) {
  const value = valueAt(board.script.scenario.value, path);
  const count = listOf(value).filter(isEntry).length;
  const add = () => board.edit((draft) => setAt(draft, field.entries ? [...path, count] : path, {}));
  const paths = Array.isArray(value) ? value.map((_, index) => [...path, index]) : count > 0 ? [path] : [];
  return (
    <Section title={field.label} description={field.description} onAdd={field.entries || count === 0 ? add : undefined}>
      {paths.slice(-mostEntries).map((each) => (
        <Card key={each.join()} board={board} path={each} title={field.label} />
      ))}
      {paths.length > mostEntries && <p class="muted">These are the last {mostEntries}. The text has them all.</p>}
    </Section>
  );
}

interface SectionProps {
  title: string;
  description?: string;
  onAdd?: () => unknown;
  children: ComponentChildren;
}

export function Section({ title, description, onAdd, children }: SectionProps) {
  return (
    <section class="nested" aria-label={title}>
      <div class="row" title={description}>
        <h3 class="grow">{title}</h3>
        {onAdd && <Button look="quiet small icon" icon={Plus} label={`Add to ${title.toLowerCase()}`} onClick={onAdd} />}
      </div>
      {children}
    </section>
  );
}

/** An entry within another, which can be removed. */
export function Card({ board, path, title, except }: { board: Board; path: Path; title: string; except?: string[] }) {
  const problems = board.checker.problems.value.filter((problem) => problem.path.join() === path.join());
  const name = textOf(entryAt(board, path).name) || (typeof path.at(-1) === "number" ? String(Number(path.at(-1)) + 1) : "");

  function remove(draft: Entry) {
    setAt(draft, path, undefined);
    if (same(valueAt(draft, path.slice(0, -1)), [])) setAt(draft, path.slice(0, -1), undefined);
  }

  return (
    <fieldset class="card-of-settings" aria-label={`${title} ${name}`.trim()}>
      <EntryForm board={board} paths={[path]} except={except} />
      {problems.map(({ message }) => (
        <small key={message} class="bad">
          {message}
        </small>
      ))}
      <Button look="quiet small" icon={Trash2} label="Remove" onClick={() => board.edit(remove)} />
    </fieldset>
  );
}
