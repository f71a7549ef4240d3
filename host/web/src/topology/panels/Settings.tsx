import { ArrowLeft, Trash2, Ungroup } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button } from "../../shell/Button";
import { Notice } from "../../shell/Notice";
import { count } from "../../shell/words";
import type { Board } from "../Board";
import { append } from "../edits";
import { Card, EntryForm, namesList, Section } from "../forms/EntryForm";
import { type Cable, type Device, entriesOf, type Stream, tableOf } from "../network";
import { positionsKey } from "../yaml/Parsed";
import { listOf, textOf } from "../yaml/values";
import { NewPart } from "./NewPart";
import { PortTable } from "./Results";

type Part = Device | Cable | Stream;

const mostListed = 24;
const mostSuggested = 500;
const lists = ["nodes", "links", "flows"] as const;

const nounOf = (part: Part) =>
  "kind" in part ? part.kind.replace("-", " ").replace("missing", "missing node") : "key" in part ? "link" : "flow";

/** The forms of what is selected, or else of the whole scenario. */
export function Settings({ board }: { board: Board }) {
  const chosen = board.chosen.value;
  const services = entriesOf(board.script.scenario.value, "services").map(({ entry }) => textOf(entry.name));
  return (
    <>
      {chosen.length > 0 ? (
        <Chosen key={chosen.map(({ id }) => id).join()} board={board} parts={chosen} />
      ) : (
        <Whole board={board} />
      )}
      <datalist id={namesList}>
        {[...new Set([...services, ...board.network.value.devices.keys()])].slice(0, mostSuggested).map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}

function Whole({ board }: { board: Board }) {
  const [sought, setSought] = useState("");
  const [adding, setAdding] = useState("");
  const { devices, cables, streams } = board.network.value;
  const parts = { nodes: [...devices.values()], links: cables, flows: streams };
  return (
    <>
      {board.parts.value.some(({ path }, index) => !path || index >= mostListed) && (
        <input
          class="input"
          type="search"
          aria-label="Find a part"
          placeholder="Find a part"
          onInput={(event) => setSought(event.currentTarget.value)}
        />
      )}
      {lists.map((list) => {
        const table = tableOf(board.script.scenario.value, list);
        const found = parts[list].filter(({ name }) => name.toLowerCase().includes(sought.trim().toLowerCase()));
        const listed = found.filter(({ path }) => path || sought).slice(0, mostListed);
        return (
          <Section
            key={list}
            title={list.replace(/^./, (first) => first.toUpperCase())}
            onAdd={() => setAdding(adding === list ? "" : list)}
          >
            {adding === list && <NewPart board={board} list={list} />}
            {table && <p class="muted">From the table {table}.</p>}
            <div class="chips">
              {listed.map(({ id, name }) => (
                <Button key={id} look="small" label={name || "(no name)"} onClick={() => board.reveal(id)} />
              ))}
              {found.length > listed.length && (
                <span class="muted">{(found.length - listed.length).toLocaleString("en")} not listed</span>
              )}
            </div>
          </Section>
        );
      })}
      <Section title="Scenario">
        <EntryForm board={board} paths={[[]]} except={[...lists, positionsKey]} />
      </Section>
    </>
  );
}

function Chosen({ board, parts }: { board: Board; parts: Part[] }) {
  const [only] = parts.length === 1 ? parts : [];
  const devices = parts.filter((part) => "kind" in part);
  const { boxOf } = board.diagram.value;
  const folded = devices.map(({ name }) => name).filter((name) => (boxOf.get(name)?.members.length ?? 0) > 1);
  const isAdded = parts.some((part) => !part.path && !part.id.startsWith("air:") && nounOf(part) !== "missing node");
  const ownProblems = board.checker.problems.value.filter(({ path }) => path.join() === only?.path?.join());
  return (
    <>
      <div class="row">
        <Button look="quiet small icon" icon={ArrowLeft} label="Back to the scenario" onClick={() => board.select([])} />
        <h2 class="grow">{only ? `${nounOf(only)} ${only.name}` : count(parts.length, "part")}</h2>
        {folded.length > 0 && <Button look="small" icon={Ungroup} label="Unfold" onClick={() => board.open(folded)} />}
        <Button look="quiet small icon" icon={Trash2} label="Delete" onClick={() => board.remove()} />
      </div>
      {ownProblems.map(({ message }) => (
        <Notice key={message} tone="bad">
          {message}
        </Notice>
      ))}
      {isAdded && (
        <p class="muted">Parts of a train or of a table are set there. You can move them, join them, and let them fail.</p>
      )}
      {only && "key" in only && <PortTable board={board} cable={only} />}
      {lists.map((list) => {
        const paths = parts.flatMap(({ path }) => (path?.[0] === list ? [path] : []));
        const form = <EntryForm key={list} board={board} paths={paths} except={paths.length > 1 ? ["name"] : []} />;
        return (
          paths.length > 0 &&
          (only ? (
            form
          ) : (
            <Section key={list} title={count(paths.length, list.slice(0, -1))}>
              {form}
            </Section>
          ))
        );
      })}
      {only && ("kind" in only || "key" in only) && <Faults board={board} part={only} />}
    </>
  );
}

function Faults({ board, part }: { board: Board; part: Device | Cable }) {
  const spellings = "kind" in part ? [part.name] : [part.name, [part.from, part.to].join(), [part.to, part.from].join()];
  const key = "kind" in part ? "node" : "link";
  const faults = entriesOf(board.script.scenario.value, "faults").filter(({ entry }) =>
    spellings.includes(listOf(entry[key]).join()),
  );
  const add = () => board.edit((draft) => void append(draft, "faults", { [key]: part.name, at: "50 ms" }));
  return (
    <Section title="Faults" onAdd={add}>
      {faults.map(({ path }) => (
        <Card
          key={path.join()}
          board={board}
          path={path}
          title="Fault"
          except={["node", "link", "babbler", "every", "sync-loss"]}
        />
      ))}
    </Section>
  );
}
