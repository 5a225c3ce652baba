import { memoizeText } from "../infer/text/memoize.js";
import { prose } from "../openapi/prose.js";
import { describesSyntax, splitSentences } from "../runtime/catalog/signatures/notes.js";
import type { Schema, Schemas } from "../runtime/plan/schema.js";
import { mapValues, own } from "../runtime/text/json.js";

const MAX_DESCRIPTION_LENGTH = 300;
const MAX_LENGTH_WITH_SYNTAX = 800;

/** The start of a description, and those of its later sentences that say how a value is written. */
function shortenDescription(description: string): string {
  const start = prose(description, MAX_DESCRIPTION_LENGTH);
  if (description.length <= MAX_DESCRIPTION_LENGTH) return start;
  const longer = prose(description, MAX_LENGTH_WITH_SYNTAX);
  if (!longer.startsWith(start)) return start;
  return [start, ...splitSentences(longer.slice(start.length).trim()).filter(describesSyntax)].join(" ");
}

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
