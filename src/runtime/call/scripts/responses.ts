import type { Endpoint } from "../../plan/endpoint.js";
import type { OperationDocs } from "../../plan/plan.js";
import { getItemSchema, getProperties, type Schema, type Schemas } from "../../plan/schema.js";
import { isRecord, own } from "../../text/json.js";
import { didYouMean, listed, shorten } from "../../text/words.js";

const MAX_SHAPE_LENGTH = 1200;
const MAX_MISSES = 3;
/** A list's shape is taken from this many of its items. */
const SAMPLE = 20;

/** What the API gave a script, kept to explain its mistakes. */
export class SeenResponses {
  private last?: { name: string; value: unknown };
  /** By the name that the script called an operation by: the fields of its responses and of their items. */
  private readonly fields = new Map<string, Set<string>>();

  add(name: string, value: unknown): void {
    this.last = { name, value };
    const fields = this.fields.get(name) ?? new Set();
    this.fields.set(name, fields);
    const lists = isRecord(value) ? Object.values(value).filter(Array.isArray) : [];
    for (const record of [value, ...lists].flat().filter(isRecord)) for (const key in record) fields.add(key);
  }

  describeLast(): string | undefined {
    return (
      this.last &&
      `The last response, of ${this.last.name}, was ${shorten(describeShape([this.last.value], 2), MAX_SHAPE_LENGTH)}.`
    );
  }

  /**
   * Warns of each field that the script read, but that neither a response nor the spec has. A filter on a misspelt
   * field would otherwise count nothing, and look right.
   */
  describeMisses(
    misses: [name: string, field: string][],
    endpoints: Map<string, Endpoint>,
    docs: OperationDocs,
  ): string[] {
    const unknown = misses.flatMap(([name, field]) => {
      const seen = this.fields.get(name);
      const schema = own(docs.operations, endpoints.get(name)?.id ?? "")?.response ?? {};
      if (!seen || seen.has(field) || declaresField(schema, field, docs.schemas)) return [];
      const remedy = didYouMean(field, seen, `It has ${listed([...seen], "and", 30)}.`);
      return `The script read ${JSON.stringify(field)}, which is not a field of what ${name} returns. ${remedy}`;
    });
    return unknown.slice(0, MAX_MISSES);
  }
}

function declaresField(response: Schema, field: string, schemas: Schemas): boolean {
  const lists = [response, ...Object.values(getProperties(response, schemas))];
  const records = [response, ...lists.flatMap((list) => getItemSchema(list, schemas) ?? [])];
  return records.some((record) => own(getProperties(record, schemas), field));
}

/** The TypeScript type that some values have in common, with no value in it. */
function describeShape(values: unknown[], depth: number): string {
  const [lists, records] = [values.filter(Array.isArray), values.filter(isRecord)];
  const scalars = values.filter((value) => typeof value !== "object" || value === null);
  const shapes = [...new Set(scalars.map((value) => (value === null ? "null" : typeof value)))] as string[];
  if (records.length > 0) {
    const keys = [...new Set(records.flatMap(Object.keys))];
    const member = (key: string): string =>
      `${key}: ${describeShape(
        records.map((record) => own(record, key)),
        depth - 1,
      )}`;
    // A record inside another shows only its first keys.
    const brief = `{${keys.slice(0, 4).join(", ")}${keys.length > 4 ? ", …" : ""}}`;
    shapes.unshift(
      depth > 1 || (depth === 1 && keys.length <= 2) ? `{${keys.map(member).join(", ")}}` : brief,
    );
  }
  if (lists.length > 0) {
    const items = lists.flatMap((list) => list.slice(0, SAMPLE));
    shapes.unshift(items.length === 0 ? "[]" : `Array<${describeShape(items, depth)}>`);
  }
  return shapes.join(" | ");
}
