import { CONTROLS } from "../runtime/arguments/controls.js";
import type { ListedSchema } from "../runtime/plan/tool.js";
import { flatten, type Schema, type Schemas } from "../runtime/schema.js";
import { asManyAsFit, type Detail, isPlainName } from "./listed-schema-keywords.js";
import { viewOf } from "./listed-schema-view.js";

// Each level gives up what a model needs least: an error can teach the rest.
const FULL: Detail = {
  prose: 200,
  nestedProse: 80,
  depth: 3,
  fields: 30,
  variants: 5,
  enum: 600,
  note: 160,
  constraints: true,
};
const PLAIN: Detail = { ...FULL, prose: 140, nestedProse: 0 };
const SHALLOW: Detail = { ...PLAIN, prose: 110, depth: 2, fields: 20, variants: 3, enum: 400 };
const FLAT: Detail = {
  ...SHALLOW,
  prose: 80,
  depth: 1,
  fields: 12,
  variants: 2,
  enum: 250,
  constraints: false,
};
const BRIEF: Detail = { ...FLAT, prose: 60, depth: 0, enum: 160, note: 80 };
const SILENT: Detail = { ...BRIEF, prose: 0 };
const BARE: Detail = { ...SILENT, enum: 60, note: 0 };

/** These choose what a tool does, so their values stay listed for as long as possible. */
const CHOOSERS = ["action", "include"];

interface Argument {
  name: string;
  schema: Schema;
  required: boolean;
  view: Schema;
  /** What it adds to the listed schema. */
  bytes: number;
}

/**
 * A tool's arguments as every client takes them, within `maxBytes` of JSON. The view is never narrower than
 * the full schemas. Arguments that find no room are named in its description.
 */
export function listedSchema(
  properties: Record<string, Schema>,
  required: string[],
  schemas: Schemas,
  maxBytes: number,
): ListedSchema {
  const all = Object.entries(properties).map(
    ([name, schema]): Argument => ({ name, schema, required: required.includes(name), view: {}, bytes: 0 }),
  );
  const listable = all.filter(({ name }) => isPlainName(name));
  const essential = listable.filter(({ name, required }) => required || CHOOSERS.includes(name));
  const controls = listable.filter(({ name, required }) => !required && Object.hasOwn(CONTROLS, name));
  const kept = new Set([...essential, ...controls]);
  const isDeprecated = ({ schema }: Argument): number => Number(flatten(schema, schemas).deprecated === true);
  const optional = listable.filter((one) => !kept.has(one)).sort((a, b) => isDeprecated(a) - isDeprecated(b));

  const show = (argument: Argument, detail: Detail | undefined): void => {
    const choices = CHOOSERS.includes(argument.name) && { enum: maxBytes / 2 };
    argument.view = detail ? viewOf(argument.schema, schemas, { ...detail, ...choices }) : {};
    argument.bytes = bytesOf(argument.view);
  };
  /** Shortens the largest first, and stops as soon as `shown` fits. */
  const shorten = (
    group: Argument[],
    detail: Detail | undefined,
    shown: Argument[],
    noteLength: number,
  ): boolean => {
    let excess = bytesOf(assemble(all, shown, noteLength)) - maxBytes;
    for (const argument of group.toSorted((a, b) => b.bytes - a.bytes)) {
      if (excess <= 0) break;
      const before = { ...argument };
      show(argument, detail);
      if (argument.bytes > before.bytes) Object.assign(argument, before);
      excess -= before.bytes - argument.bytes;
    }
    return excess <= 0;
  };

  for (const argument of listable) show(argument, FULL);
  const noteLength = maxBytes / 5;
  const lesser = [...optional, ...controls];
  const stages: [Argument[], Detail][] = [
    [listable, PLAIN],
    [listable, SHALLOW],
    [lesser, FLAT],
    [lesser, BRIEF],
    [essential, FLAT],
    [lesser, SILENT],
    [essential, BRIEF],
    [lesser, BARE],
    [essential, SILENT],
  ];
  if (stages.some(([group, detail]) => shorten(group, detail, listable, noteLength))) {
    return assemble(all, listable, noteLength);
  }

  // Some must go. The essential ones give up more only where they would not fit by themselves.
  const keptFit = shorten([], undefined, [...kept], noteLength);
  if (!keptFit) [BARE, undefined].some((detail) => shorten([...kept], detail, [...kept], 0));
  const ranked = [...kept, ...optional];
  const first = (count: number): ListedSchema =>
    assemble(all, ranked.slice(0, count), keptFit ? noteLength : 0);
  return first(
    mostThatFit(keptFit ? kept.size : 0, ranked.length, (count) => bytesOf(first(count)) <= maxBytes),
  );
}

function assemble(all: Argument[], shown: Argument[], noteLength: number): ListedSchema {
  const isShown = new Set(shown);
  const listed = all.filter((argument) => isShown.has(argument));
  const required = listed.filter((argument) => argument.required).map(({ name }) => name);
  const others = all.filter((argument) => !isShown.has(argument)).map(({ name }) => name);
  return {
    type: "object",
    properties: Object.fromEntries(listed.map(({ name, view }) => [name, view])),
    ...(required.length > 0 && { required }),
    ...(others.length > 0 && {
      description: `Also takes ${asManyAsFit(others, noteLength) || `${others.length} more`}.`,
    }),
  };
}

/** The highest count from `low` to `high` that fits, by bisection. */
function mostThatFit(low: number, high: number, fits: (count: number) => boolean): number {
  if (low >= high) return low;
  const middle = Math.ceil((low + high) / 2);
  return fits(middle) ? mostThatFit(middle, high, fits) : mostThatFit(low, middle - 1, fits);
}

const bytesOf = (value: object): number => Buffer.byteLength(JSON.stringify(value));
