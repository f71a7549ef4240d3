import { useId, useState } from "preact/hooks";
import { Parsed } from "../yaml/Parsed";
import { inline, isEntry, type Value } from "../yaml/values";
import type { Field } from "./fields";

interface Props {
  field: Field;
  value: Value | undefined;
  /** Several parts are selected, and they differ in this. */
  mixed: boolean;
  problems: string[];
  /** The id of the list of names that it may refer to. */
  names: string;
  onChange: (value: Value | undefined) => void;
}

/** A list or a map is shown without its outer brackets. */
function textFor(value: Value | undefined) {
  if (value == null || typeof value === "string") return value ?? "";
  return inline(value).slice(1, -1).trim();
}

/** What cannot be read as a list or a map is kept as typed, and the lab then says what is wrong with it. */
function valueFor(typed: string, { list, map }: Field): Value | undefined {
  const text = typed.trim();
  const read = (yaml: string) => new Parsed(`value: ${yaml}`).value?.value ?? text;
  if (text === "") return undefined;
  if (map && text.includes(":")) return read(text.startsWith("{") ? text : `{ ${text} }`);
  if (!list || !/[,[]/.test(text)) return text;
  const items = read(`[${text}]`);
  const [only] = Array.isArray(items) && items.length === 1 ? items : [];
  return Array.isArray(only) && !only.some(isEntry) ? only : items;
}

/** One key's value. It reaches the text on Enter, or when the focus leaves. */
export function Input({ field, value, mixed, problems, names, onChange }: Props) {
  const id = useId();
  const [typed, setTyped] = useState<string | null>(null);
  const shown = mixed ? "" : textFor(value ?? field.fallback);
  const shared = { id, class: "input", "aria-invalid": problems.length > 0, "aria-describedby": `${id}-help` };

  function commit() {
    setTyped(null);
    if (typed !== null && typed !== shown) onChange(valueFor(typed, field));
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Enter") commit();
    if (event.key === "Escape") setTyped(null);
  }

  return (
    <div class="setting" title={field.description}>
      <label for={id}>{field.label}</label>
      {field.choices ? (
        <select {...shared} value={shown} onChange={(event) => onChange(event.currentTarget.value || undefined)}>
          {(mixed || !field.fallback) && (
            <option value="">{mixed ? "(mixed)" : field.required ? "(choose)" : "(default)"}</option>
          )}
          {[...new Set([...field.choices, shown])].map((choice) => choice && <option key={choice}>{choice}</option>)}
        </select>
      ) : (
        <input
          {...shared}
          value={typed ?? shown}
          placeholder={mixed ? "(mixed)" : field.required ? "required" : ""}
          list={field.refers ? names : field.examples.length > 0 ? `${id}-examples` : undefined}
          autocomplete="off"
          spellcheck={false}
          onInput={(event) => setTyped(event.currentTarget.value)}
          onBlur={commit}
          onKeyDown={onKeyDown}
        />
      )}
      {!field.choices && field.examples.length > 0 && (
        <datalist id={`${id}-examples`}>
          {field.examples.map((example) => (
            <option key={example} value={example} />
          ))}
        </datalist>
      )}
      <small id={`${id}-help`} class={problems.length > 0 ? "bad" : "hint"}>
        {problems.length > 0 ? problems.join(" ") : `${field.description}${formatOf(field)}`}
      </small>
    </div>
  );
}

function formatOf({ units, list, map }: Field) {
  const form = map ? " Write it like 0: …, 7: …" : list ? " Put commas between several." : "";
  return form + (units.length > 0 ? ` Units: ${units.join(", ")}.` : "");
}
