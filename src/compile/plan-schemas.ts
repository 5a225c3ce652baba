import { prose } from "../openapi/prose.js";
import type { Schema, Schemas } from "../runtime/plan/schema.js";
import { mapValues, own } from "../runtime/text/json.js";
import { memoizeText } from "../runtime/text/memoize.js";
import { shortenNote } from "./listing/notes.js";

const MAX_DESCRIPTION_LENGTH = 300;

/** Most descriptions are short, and then hold no later sentence to look for. */
const shortenDescription = (text: string): string =>
  (text.length > MAX_DESCRIPTION_LENGTH ? shortenNote : prose)(text, MAX_DESCRIPTION_LENGTH);

/** Copies schemas into a plan with their prose cleaned, and gathers the named ones that they refer to. */
export class SchemaCollector {
  private readonly met = new Set<string>();
  private readonly waiting: string[] = [];
  private readonly clean = memoizeText(shortenDescription);

  constructor(
    private readonly schemas: Schemas,
    private readonly mark: (name: string, property: Schema) => Schema,
  ) {}

  keep(schema: Schema): Schema {
    const { title, description, examples, properties, items, additionalProperties, allOf, anyOf, ...rest } =
      schema;
    for (const name of [...(rest.$ref === undefined ? [] : [rest.$ref]), ...(rest.subtypes ?? [])]) {
      if (!this.met.has(name)) this.waiting.push(name);
      this.met.add(name);
    }
    const kept: Schema = rest;
    const text = description && this.clean(description);
    if (text) kept.description = text;
    if (examples?.length) kept.examples = examples.slice(0, 1);
    if (properties)
      kept.properties = mapValues(properties, (property, name) => this.keep(this.mark(name, property)));
    if (items) kept.items = this.keep(items);
    if (additionalProperties !== undefined)
      kept.additionalProperties = additionalProperties && this.keep(additionalProperties);
    if (allOf) kept.allOf = allOf.map((part) => this.keep(part));
    if (anyOf) kept.anyOf = anyOf.map((part) => this.keep(part));
    return kept;
  }

  /** The named schemas met since the last call, in an order that does not depend on who met them. */
  take(): Schemas {
    const entries: [string, Schema][] = [];
    for (let name = this.waiting.pop(); name !== undefined; name = this.waiting.pop()) {
      entries.push([name, this.keep(own(this.schemas, name) ?? {})]);
    }
    return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  }
}
