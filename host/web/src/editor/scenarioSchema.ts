import published from "../../../../docs/scenario.schema.json";
import { type Step, sameKey } from "./yamlWords";

export interface Schema {
  description?: string;
  type?: string | string[];
  properties?: Record<string, Schema>;
  patternProperties?: Record<string, Schema | boolean>;
  additionalProperties?: Schema | boolean;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
  enum?: (string | null)[];
  enumDescriptions?: string[];
  const?: string | number;
  pattern?: string;
  examples?: string[];
  $ref?: string;
  definitions?: Record<string, Schema>;
}

export const root = published as unknown as Schema;

/** Each form that a value may take. */
export function formsOf(schema: Schema): Schema[] {
  const target = schema.$ref && root.definitions?.[schema.$ref.split("/").at(-1) ?? ""];
  return target ? formsOf(target) : (schema.anyOf?.flatMap(formsOf) ?? [schema]);
}

/** What the schema says of the value at the end of a path. Where records have kinds, there may be several entries. */
export const schemasAt = (path: Step[]) => path.reduce((schemas, step) => schemas.flatMap((one) => inside(one, step)), [root]);

/** The forms of a mapping that suit its `kind`, if it states one. */
export function recordsOf(schema: Schema, record?: Map<string, string>) {
  const kind = record?.get("kind") ?? "";
  const forms = formsOf(schema).filter((form) => form.type === "object");
  const suited = forms.filter((form) => kind !== "" && sameKey(String(form.properties?.kind?.const), kind));
  return suited.length > 0 ? suited : forms;
}

function inside(schema: Schema, { key, record }: Step): Schema[] {
  if (key === undefined) return formsOf(schema).flatMap((form) => form.items ?? []);
  return recordsOf(schema, key === "kind" ? undefined : record).flatMap((form) => {
    const named = Object.entries(form.properties ?? {}).find(([name]) => sameKey(name, key));
    const matched = Object.entries(form.patternProperties ?? {}).find(([pattern]) => new RegExp(pattern).test(key));
    const found = (named ?? matched)?.[1] ?? form.additionalProperties;
    return typeof found === "object" ? [found] : [];
  });
}

/** The words that a value may be, each with its meaning if the schema gives one. */
export function choicesOf(forms: Schema[]) {
  const choices = forms.flatMap((form) => {
    const examples = form.examples?.filter((example) => !unitOf(example)) ?? [];
    const truths = form.type === "boolean" ? ["true", "false"] : [];
    const fixed = form.const === undefined ? [] : [String(form.const)];
    return [...(form.enum ?? []), ...fixed, ...truths, ...examples].flatMap((word, index) =>
      word === null ? [] : [[word, form.enumDescriptions?.[index] ?? ""] as const],
    );
  });
  return new Map(choices);
}

/** The units of a quantity, which its examples show. */
export const unitsOf = (forms: Schema[]) => [
  ...new Set(forms.flatMap((form) => form.examples?.flatMap((one) => unitOf(one) ?? []) ?? [])),
];

const unitOf = (example: string) => /^[\d.e+-]+ (.+)$/.exec(example)?.[1];

export const takesText = (forms: Schema[]) =>
  forms.some((form) => [form.type].flat().includes("string") && !form.examples && !form.description?.includes("CSV"));

export const takesBlock = (forms: Schema[]) =>
  forms.some((form) => [form.type].flat().some((type) => type === "array" || type === "object"));
