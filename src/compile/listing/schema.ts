import { CONTROLS } from "../../runtime/call/context/controls.js";
import { describesSyntax } from "../../runtime/catalog/signatures/notes.js";
import { flatten, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import type { ListedSchema } from "../../runtime/plan/tool.js";
import { mapValues, own } from "../../runtime/text/json.js";
import { asManyAsFit, type Detail, isPlainName } from "./schema-keywords.js";
import { shortenSchema } from "./schema-view.js";

// Each level drops what a model needs least. A validation error shows the full schema.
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

/** Where `detail` is undefined, an argument is listed by its name alone. */
type Stage = [names: string[], detail: Detail | undefined];

/**
 * A tool's arguments as every client takes them, within `maxBytes` of JSON. The view is never narrower than
 * the full schemas. The `rare` arguments, and those that find no room, are only named in its description.
 */
export function listedSchema(
  properties: Record<string, Schema>,
  required: string[],
  schemas: Schemas,
  maxBytes: number,
  rare: string[] = [],
  apiNames: Record<string, string> = {},
): ListedSchema {
  // A rare argument's schema is never shown, and may be very large.
  const shown = mapValues(properties, (schema, name) => (rare.includes(name) ? {} : schema));
  const listing = new Listing(shown, new Set(required), schemas, maxBytes, apiNames);
  const all = Object.keys(properties).filter((name) => isPlainName(name) && !rare.includes(name));
  const essential = all.filter((name) => required.includes(name) || CHOOSERS.includes(name));
  const lesser = all.filter((name) => !essential.includes(name));
  const hasSyntax = (name: string): boolean =>
    describesSyntax(flatten(properties[name] ?? {}, schemas).description ?? "");
  const guessable = lesser.filter((name) => !hasSyntax(name));
  const stages: Stage[] = [
    [all, PLAIN],
    [all, SHALLOW],
    [lesser, FLAT],
    [guessable, BRIEF],
    [essential, FLAT],
    [guessable, SILENT],
    [lesser, BRIEF],
    [lesser, SILENT],
    [essential, BRIEF],
    [lesser, BARE],
    [essential, SILENT],
  ];
  if (listing.shortenToFit(all, stages)) return listing.build(all);

  // Some arguments must be left out, deprecated ones first. The essential ones are shortened further only
  // where they do not fit by themselves.
  const kept = [...essential, ...lesser.filter((name) => Object.hasOwn(CONTROLS, name))];
  listing.shortenToFit(kept, [
    [kept, BARE],
    [kept, undefined],
  ]);
  const isDeprecated = (name: string): number =>
    Number(flatten(properties[name] ?? {}, schemas).deprecated === true);
  const ranked = [...new Set([...kept, ...lesser.toSorted((a, b) => isDeprecated(a) - isDeprecated(b))])];
  const [least, noteLength] = listing.excess(kept) <= 0 ? [kept.length, undefined] : [0, 0];
  const count = mostThatFit(
    least,
    ranked.length,
    (some) => listing.excess(ranked.slice(0, some), noteLength) <= 0,
  );
  return listing.build(ranked.slice(0, count), noteLength);
}

/** The current view of each argument. */
class Listing {
  private readonly views = new Map<string, Schema>();

  constructor(
    private readonly properties: Record<string, Schema>,
    private readonly required: Set<string>,
    private readonly schemas: Schemas,
    private readonly maxBytes: number,
    /** The API's names for arguments whose own names say nothing. They are never shortened away. */
    private readonly apiNames: Record<string, string>,
  ) {
    for (const name of Object.keys(properties)) this.views.set(name, this.viewAt(name, FULL));
  }

  /** Takes the stages in turn, the largest argument first, and stops as soon as `shown` fits. */
  shortenToFit(shown: string[], stages: Stage[]): boolean {
    let excess = this.excess(shown);
    for (const [names, detail] of stages) {
      if (excess <= 0) break;
      const sized = names.map((name) => ({ name, bytes: countBytes(this.views.get(name)) }));
      for (const { name, bytes } of sized.sort((a, b) => b.bytes - a.bytes)) {
        const view = this.viewAt(name, detail);
        const saved = bytes - countBytes(view);
        if (saved <= 0) continue;
        this.views.set(name, view);
        excess -= saved;
        if (excess <= 0) break;
      }
    }
    return excess <= 0;
  }

  excess(shown: string[], noteLength?: number): number {
    return countBytes(this.build(shown, noteLength)) - this.maxBytes;
  }

  /** Lists these arguments in their original order, and names the others. */
  build(shown: string[], noteLength = this.maxBytes / 5): ListedSchema {
    const isShown = new Set(shown);
    const listed = [...this.views].filter(([name]) => isShown.has(name));
    const required = listed.map(([name]) => name).filter((name) => this.required.has(name));
    const others = [...this.views.keys()].filter((name) => !isShown.has(name));
    const named =
      asManyAsFit(
        others.map((name) => (own(this.apiNames, name) ? `${name} (${this.apiNames[name]})` : name)),
        noteLength,
      ) || `${others.length} more`;
    return {
      type: "object",
      properties: Object.fromEntries(listed),
      ...(required.length > 0 && { required }),
      ...(others.length > 0 && { description: `Also takes ${named}.` }),
    };
  }

  private viewAt(name: string, detail: Detail | undefined): Schema {
    const choices = CHOOSERS.includes(name) && { enum: this.maxBytes / 2 };
    const view = detail
      ? shortenSchema(this.properties[name] ?? {}, this.schemas, { ...detail, ...choices })
      : {};
    const apiName = own(this.apiNames, name);
    return apiName ? { ...view, description: [apiName, view.description].filter(Boolean).join(": ") } : view;
  }
}

/** The highest count from `low` to `high` that fits, by bisection. */
function mostThatFit(low: number, high: number, fits: (count: number) => boolean): number {
  if (low >= high) return low;
  const middle = Math.ceil((low + high) / 2);
  return fits(middle) ? mostThatFit(middle, high, fits) : mostThatFit(low, middle - 1, fits);
}

const countBytes = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));
