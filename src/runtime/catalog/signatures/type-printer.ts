import {
  flatten,
  getItemSchema,
  listTypes,
  listVariants,
  type Schema,
  type Schemas,
} from "../../plan/schema.js";
import { classifyKey } from "../../text/concise/keys.js";
import { words } from "../../text/words.js";
import { type NoteDetail, trimNote } from "./notes.js";
import { isIdentifier, quote } from "./quote.js";

/** How much of a type is shown. What is left out is counted in a comment. */
export interface TypeDetail {
  /** The most fields of an object, by its depth. A request's required fields are shown beyond it. */
  fields: number[];
  /** The most members of a union. */
  options: number;
  notes: NoteDetail;
}

export interface Member {
  name: string;
  schema: Schema;
  required?: boolean;
  /** Replaces the type that its schema gives. */
  type?: string;
  /** Leads its note, whatever the detail. */
  remark?: string;
}

export interface TypeSource {
  schemas: Schemas;
  direction: "request" | "response";
  nameType(key: string): string;
  /** Words that a note need not repeat. */
  context?: string;
}

/** Lists and unions can refer to themselves with no object between, which `fields` would not stop. */
const MAX_NESTING = 12;
const MAX_WRAPPER_FIELDS = 2;
/** With no more room than this, a response shows only the fields up to `KEY_RANK`. */
const BRIEF = 8;
const KEY_RANK = 2;

export const NAME_OR_ID = "NameOrId";

const comment = (text: string): string =>
  text ? ` /* ${text.replaceAll("*/", "* /").replaceAll('"', "'")} */` : "";
const leftOut = (count: number): string => comment(count > 0 ? `+${count}` : "");

/** Prints schemas as TypeScript on one line, as briefly as a model can still use them. */
export class TypePrinter {
  /** The named objects that were met, each with the least depth at which it was. */
  private readonly met = new Map<string, number>();
  private readonly declared = new Map<string, string>();

  constructor(
    private readonly source: TypeSource,
    private readonly detail: TypeDetail,
  ) {}

  print(schema: Schema, depth = 0, nesting = 0): string {
    if (nesting > MAX_NESTING) return "unknown";
    const key = schema.$ref ?? (schema.allOf?.length === 1 ? schema.allOf[0]?.$ref : undefined);
    const flat = flatten(schema, this.source.schemas);
    if (
      key === undefined ||
      schema.properties ||
      !flat.properties ||
      !this.detail.fields[Math.max(depth, 0)]
    ) {
      return this.printUnnamed(flat, depth, nesting + 1);
    }
    this.met.set(key, Math.min(depth, this.met.get(key) ?? depth));
    return this.source.nameType(key) + ([flat.type].flat().includes("null") ? " | null" : "");
  }

  printObject(members: Member[], depth = 0, nesting = 0): string {
    const isRequest = this.source.direction === "request";
    const shown = this.chooseMembers(members, this.detail.fields[Math.max(depth, 0)] ?? 0);
    // An envelope such as { data: … } does not put its content any deeper.
    const inner = !isRequest && members.length <= MAX_WRAPPER_FIELDS && depth <= 0 ? depth : depth + 1;
    const printed = shown.map((member) => {
      const name = isIdentifier(member.name) ? member.name : quote(member.name);
      const type = this.printMember(member, inner, nesting);
      return isRequest
        ? `${name}${member.required ? "" : "?"}: ${type}${comment(this.writeNote(member))}`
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
      declared.set(this.source.nameType(key), this.printUnnamed({ ...flat, type: "object" }, depth ?? 0, 0));
    }
  }

  private printUnnamed(flat: Schema, depth: number, nesting: number): string {
    const { schemas } = this.source;
    const isPlainUnion = flat.anyOf?.length && !flat.properties;
    const variants = isPlainUnion ? (flat.anyOf ?? []) : listVariants(flat, schemas);
    const options = variants
      .slice(0, this.detail.options)
      .flatMap((variant) =>
        isPlainUnion ? this.print(variant, depth, nesting) : this.printVariant(variant, depth, nesting),
      );
    const unique = [...new Set(options)];
    const shown = unique.slice(0, this.detail.options);
    return (
      shown.join(" | ") +
      leftOut(unique.length - shown.length + Math.max(0, variants.length - this.detail.options))
    );
  }

  private printVariant(schema: Schema, depth: number, nesting: number): string[] {
    const { schemas, direction } = this.source;
    if (schema.enum?.length)
      return schema.enum.map((value) =>
        typeof value === "string"
          ? quote(value)
          : typeof value === "object"
            ? JSON.stringify(value)
            : String(value),
      );
    const types = listTypes(schema, schemas);
    if (types.length === 0) return ["unknown"];
    return types.map((type) => {
      if (type === "array")
        return toArrayType(this.print(getItemSchema(schema, schemas) ?? {}, depth, nesting));
      if (type !== "object") return type === "integer" ? "number" : type;
      const { properties = {}, required = [], additionalProperties } = schema;
      const members = Object.entries(properties)
        .filter(([, property]) => direction === "response" || !flatten(property, schemas).readOnly)
        .map(([name, property]) => ({ name, schema: property, required: required.includes(name) }));
      if (members.length > 0) return this.printObject(members, depth, nesting);
      return additionalProperties
        ? `Record<string, ${this.print(additionalProperties, depth, nesting)}>`
        : "object";
    });
  }

  private printMember({ schema, type }: Member, depth: number, nesting: number): string {
    const flat = flatten(schema, this.source.schemas);
    if (type !== undefined || flat.entity === undefined) return type ?? this.print(schema, depth, nesting);
    this.declared.set(NAME_OR_ID, "string | number");
    return getItemSchema(flat, this.source.schemas) ? `${NAME_OR_ID}[]` : NAME_OR_ID;
  }

  private chooseMembers(members: Member[], room: number): Member[] {
    if (members.length <= room) return members;
    const ranked = members.toSorted((a, b) => rankMember(a) - rankMember(b));
    const keys = ranked.filter((member) => rankMember(member) <= KEY_RANK).length;
    // A resource that a response only mentions needs no more than what identifies it.
    const count =
      this.source.direction === "response" && room <= BRIEF && keys > 0 ? Math.min(room, keys) : room;
    const kept = new Set(ranked.filter(({ required }, at) => at < count || (required && room > 0)));
    return members.filter((member) => kept.has(member));
  }

  private writeNote({ name, schema, remark }: Member): string {
    const flat = flatten(schema, this.source.schemas);
    const context = `${name} ${flat.enum?.join(" ") ?? ""} ${this.source.context ?? ""}`;
    const note = trimNote(flat.description ?? "", context, this.detail.notes);
    const fallback =
      typeof flat.default === "string" || typeof flat.default === "number" || flat.default === true
        ? `default ${flat.default}`
        : "";
    return [remark, note, flat.default !== "" && !/default/i.test(note) && fallback]
      .filter(Boolean)
      .join("; ");
  }
}

const toArrayType = (item: string): string =>
  /\||\*\/$/.test(item.replace(/\{.*\}/, "")) ? `(${item})[]` : `${item}[]`;

/** Lower comes first: what a call needs, what identifies a record, its state, the rest, and last its links. */
function rankMember({ name, required, schema }: Member): number {
  if (required) return 0;
  const { ownId, id, twinId, label, gist, page, address, decoration, setting } = classifyKey(name);
  if (ownId || label || (id && words(name).length === 1)) return 1;
  if (gist || page) return KEY_RANK;
  if (twinId || decoration || schema.deprecated || address) return 5;
  return setting ? 4 : 3;
}
