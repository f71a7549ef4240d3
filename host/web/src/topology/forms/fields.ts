import { choicesOf, formsOf, root, type Schema, unitsOf } from "../../editor/scenarioSchema";
import { type Entry, isEntry, listOf, type Path, textOf, valueAt } from "../yaml/values";

/** One key of an entry, with all the ways in which its value may be written. */
export interface Field {
  key: string;
  label: string;
  description: string;
  required: boolean;
  /** All that it may be, if that is a few words. */
  choices?: string[];
  /** The choice that holds when none is stated, if the schema tells. */
  fallback?: string;
  examples: string[];
  units: string[];
  /** Whether it may be one word or number; a list of those; keys of the user's own choice. */
  scalar: boolean;
  list: boolean;
  map: boolean;
  /** Whether it names other parts. */
  refers: boolean;
  /** Its schema, if it may be an entry; that of an item, if it may be a list of entries. */
  entry?: Schema;
  entries?: Schema;
}

const kindKey = "kind";

const plain = (key: string) => key.replace(/[-_ ]/g, "").toLowerCase();
const spellings = new Map(keysIn(root).map((key) => [plain(key), key]));

/** The lab passes over letter case and the marks between words. */
export const spellKey = (written: string) => spellings.get(plain(written)) ?? written;

function keysIn(schema: Schema): string[] {
  const inner = [schema.items ?? [], schema.anyOf ?? [], Object.values({ ...schema.properties, ...schema.definitions })];
  return [...Object.keys(schema.properties ?? {}), ...inner.flat().flatMap(keysIn)];
}

const isOfType = (form: Schema, type: string) => [form.type].flat().includes(type);
const itemsOf = (form: Schema) => (form.items ? formsOf(form.items) : []);
const isName = (form: Schema): boolean =>
  (isOfType(form, "string") && isOfType(form, "integer") && !form.pattern) || itemsOf(form).some(isName);

function fieldOf(key: string, schema: Schema, required: boolean): Field {
  const forms = formsOf(schema);
  const words = [...choicesOf(forms).keys()];
  const items = forms.find((form) => itemsOf(form).some((item) => item.properties))?.items;
  return {
    key,
    label: key.charAt(0).toUpperCase() + key.slice(1).replaceAll("-", " "),
    description: (schema.description ?? "").replaceAll("`", ""),
    required,
    choices: forms.every((form) => form.enum || isOfType(form, "boolean")) ? words : undefined,
    examples: words,
    units: unitsOf(forms),
    scalar: forms.some((form) => (form.enum ? !form.enum.includes(null) : form.type !== "object" && form.type !== "array")),
    list: !items && forms.some((form) => isOfType(form, "array")),
    map: forms.some((form) => isOfType(form, "object") && !form.properties),
    refers: key !== "name" && forms.some(isName),
    entry: forms.some((form) => form.properties) ? schema : undefined,
    entries: items,
  };
}

const known = new Map<Schema, Field[]>();

/** The keys that an entry may have. Where entries come in kinds, they are those of its own. */
export function fieldsOf(schema: Schema, entry: Entry) {
  const variants = formsOf(schema).filter((form) => form.properties);
  const kinds = variants.flatMap((form) => form.properties?.[kindKey]?.const ?? []).map(String);
  const fits = (form: Schema) => Object.keys(entry).every((key) => form.properties?.[key]);
  const variant =
    variants[kinds.findIndex((kind) => plain(kind) === plain(textOf(entry[kindKey])))] ??
    (kinds.length === 0 ? variants.find(fits) : undefined) ??
    variants[0] ??
    {};
  const fields =
    known.get(variant) ??
    Object.entries(variant.properties ?? {})
      .filter(([, property]) => property.const === undefined)
      .map(([key, property]) => fieldOf(key, property, variant.required?.includes(key) ?? false));
  if (!known.has(variant) && kinds.length > 0)
    fields.splice(1, 0, { ...fieldOf(kindKey, { enum: kinds, description: "What it is." }, true), fallback: kinds[0] });
  known.set(variant, fields);
  return fields;
}

/** The schema of the entry at a path of a scenario. */
export function schemaAt(scenario: Entry, path: Path) {
  return path.reduce<Schema>((schema, step, depth) => {
    const entry = valueAt(scenario, path.slice(0, depth));
    const field = typeof step === "string" && fieldsOf(schema, isEntry(entry) ? entry : {}).find(({ key }) => key === step);
    return field ? (field.entries ?? field.entry ?? {}) : schema;
  }, root);
}

export interface Reference {
  entry: Entry;
  key: string;
  /** The list of which the entry is an item, if it is one. */
  list?: unknown[];
  /** Whether the entry keeps its meaning without this key, as a connection does without its standby. */
  isSpare: boolean;
}

/** Each place in a scenario that names other parts. */
export function referencesIn(entry: Entry, schema = root, list?: unknown[]): Reference[] {
  const fields = fieldsOf(schema, entry);
  return fields.flatMap(({ key, required, list: takesSeveral, refers, entry: one, entries }) => {
    const value = entry[key];
    const inner = listOf(value).filter(isEntry);
    const within = entries ?? one;
    if (within && inner.length > 0)
      return inner.flatMap((item) => referencesIn(item, within, Array.isArray(value) ? value : undefined));
    const isSpare = !required && !takesSeveral && fields.some((field) => field.required);
    return refers && value != null ? [{ entry, key, list, isSpare }] : [];
  });
}
