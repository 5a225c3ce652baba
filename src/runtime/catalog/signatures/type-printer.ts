import {
  flatten,
  getItemSchema,
  listTypes,
  listVariants,
  type Schema,
  type Schemas,
} from "../../plan/schema.js";
import { stringifyShown } from "../../text/json.js";
import { chooseMembers, describeMember, type Member } from "./members.js";
import type { NoteDetail } from "./notes.js";
import { isIdentifier, quote } from "./quote.js";

/** How much of a type is shown. What is left out is counted in a comment. */
export interface TypeDetail {
  /** The most fields of an object, by its depth. A request's required fields are shown beyond it. */
  fields: number[];
  /** The most members of a union. */
  options: number;
  notes: NoteDetail;
}

export interface TypeSource {
  schemas: Schemas;
  direction: "request" | "response";
  nameType(key: string): string;
  /** Words that a note need not repeat. */
  context?: string;
}

const MAX_WRAPPER_FIELDS = 2;

export const NAME_OR_ID = "NameOrId";

const comment = (text: string): string =>
  text ? ` /* ${text.replaceAll("*/", "* /").replaceAll('"', "'")} */` : "";
const leftOut = (count: number): string => comment(count > 0 ? `+${count}` : "");

/** Prints schemas as TypeScript on one line, as briefly as a model can still use them. */
export class TypePrinter {
  /** The named objects that were met, each with the least depth at which it was. */
  private readonly met = new Map<string, number>();
  private readonly declared = new Map<string, string>();
  /** The schemas being printed. A list or a union can refer to itself with no object between, at the same depth. */
  private readonly open = new Set<Schema>();

  constructor(
    private readonly source: TypeSource,
    private readonly detail: TypeDetail,
  ) {}

  print(schema: Schema, depth = 0): string {
    const key = schema.$ref ?? (schema.allOf?.length === 1 ? schema.allOf[0]?.$ref : undefined);
    const flat = flatten(schema, this.source.schemas);
    if (key !== undefined && flat.properties && !schema.properties && this.findRoom(depth) > 0) {
      this.met.set(key, Math.min(depth, this.met.get(key) ?? depth));
      return this.source.nameType(key) + ([flat.type].flat().includes("null") ? " | null" : "");
    }
    if (this.open.has(schema)) return "unknown";
    this.open.add(schema);
    const type = this.printUnnamed(flat, depth);
    this.open.delete(schema);
    return type;
  }

  printObject(members: Member[], depth = 0): string {
    const { schemas, direction, context = "" } = this.source;
    const isRequest = direction === "request";
    const shown = chooseMembers(members, this.findRoom(depth), !isRequest);
    // An envelope such as { data: … } does not put its content any deeper.
    const inner = !isRequest && members.length <= MAX_WRAPPER_FIELDS && depth <= 0 ? depth : depth + 1;
    const printed = shown.map((member) => {
      const name = isIdentifier(member.name) ? member.name : quote(member.name);
      const type = this.printMember(member, inner);
      return isRequest
        ? `${name}${member.required ? "" : "?"}: ${type}${comment(describeMember(member, schemas, context, this.detail.notes))}`
        : `${name}: ${type}`;
    });
    return `{${printed.join(", ")}${leftOut(members.length - shown.length)}}`;
  }

  /** The named types that were met, by name. Printing one can meet more. */
  declare(): Map<string, string> {
    const { declared } = this;
    for (;;) {
      const waiting = [...this.met].filter(([key]) => !declared.has(this.source.nameType(key)));
      const [key, depth] = waiting.sort(([, a], [, b]) => a - b)[0] ?? [];
      if (key === undefined) return declared;
      const flat = flatten({ $ref: key }, this.source.schemas);
      declared.set(this.source.nameType(key), this.printUnnamed({ ...flat, type: "object" }, depth ?? 0));
    }
  }

  /** The envelopes around a response have a depth below 0. */
  private findRoom(depth: number): number {
    return this.detail.fields[Math.max(depth, 0)] ?? 0;
  }

  private printUnnamed(flat: Schema, depth: number): string {
    const { schemas } = this.source;
    const isPlainUnion = flat.anyOf?.length && !flat.properties;
    const variants = isPlainUnion ? (flat.anyOf ?? []) : listVariants(flat, schemas);
    const options = variants
      .slice(0, this.detail.options)
      .flatMap((variant) => (isPlainUnion ? this.print(variant, depth) : this.printVariant(variant, depth)));
    const unique = [...new Set(options)];
    const shown = unique.slice(0, this.detail.options);
    return (
      shown.join(" | ") +
      leftOut(unique.length - shown.length + Math.max(0, variants.length - this.detail.options))
    );
  }

  private printVariant(schema: Schema, depth: number): string[] {
    const { schemas, direction } = this.source;
    if (schema.enum?.length) return schema.enum.map(printLiteral);
    const types = listTypes(schema, schemas);
    if (types.length === 0) return ["unknown"];
    return types.map((type) => {
      if (type === "array") return toArrayType(this.print(getItemSchema(schema, schemas) ?? {}, depth));
      if (type !== "object") return type === "integer" ? "number" : type;
      const { properties = {}, required = [], additionalProperties } = schema;
      const members = Object.entries(properties)
        .filter(([, property]) => direction === "response" || !flatten(property, schemas).readOnly)
        .map(([name, property]) => ({ name, schema: property, required: required.includes(name) }));
      if (members.length > 0) return this.printObject(members, depth);
      return additionalProperties ? `Record<string, ${this.print(additionalProperties, depth)}>` : "object";
    });
  }

  private printMember({ schema, type }: Member, depth: number): string {
    const flat = flatten(schema, this.source.schemas);
    if (type !== undefined || flat.entity === undefined) return type ?? this.print(schema, depth);
    this.declared.set(NAME_OR_ID, "string | number");
    return getItemSchema(flat, this.source.schemas) ? `${NAME_OR_ID}[]` : NAME_OR_ID;
  }
}

const toArrayType = (item: string): string =>
  /\||\*\/$/.test(item.replace(/\{.*\}/, "")) ? `(${item})[]` : `${item}[]`;

const printLiteral = (value: unknown): string =>
  typeof value === "string" ? quote(value) : stringifyShown(value);
