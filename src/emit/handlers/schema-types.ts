import { flatten, type JsonType, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import { own } from "../../runtime/text/json.js";
import { shorten } from "../../runtime/text/words.js";
import { oneLine, propertyName } from "../literal.js";
import { pascalCase, toIdentifier } from "../names.js";

export interface Member {
  name: string;
  type: string;
  required?: boolean;
  about?: string;
}

const MAX_ENUM = 200;
const MAX_COMMENT = 160;

const indented = (text: string): string => text.replaceAll("\n", "\n  ");

/** Any text as a doc comment on one line. */
export function docComment(text: string): string {
  const plain = oneLine(shorten(text.replace(/\s+/g, " ").trim(), MAX_COMMENT)).slice(1, -1);
  return `/** ${plain.replaceAll('\\"', '"').replaceAll("*/", "*\\/").replaceAll("@", "\\@")} */`;
}

export function objectType(members: Member[], open = false): string {
  const lines = members.map(({ name, type, required, about }) => {
    const declaration = `${propertyName(name)}${required ? "" : "?"}: ${type};`;
    return about ? `${docComment(about)}\n${declaration}` : declaration;
  });
  if (open) lines.push("[key: string]: unknown;");
  return lines.length === 0 ? "Record<string, never>" : `{${indented(`\n${lines.join("\n")}`)}\n}`;
}

export const unionType = (types: string[]): string =>
  types.includes("unknown") ? "unknown" : [...new Set(types)].join(" | ");

/** Prints schemas as TypeScript types, and keeps the named ones that those refer to. */
export class SchemaTypes {
  private readonly names = new Map<string, string>();

  constructor(
    private readonly schemas: Schemas,
    /** A request leaves out what is read-only, and a response what is write-only. */
    private readonly direction: "request" | "response",
    private readonly freeName: (wanted: string) => string,
  ) {}

  /** `owner` is the named schema that this one defines, which TypeScript does not let lead back to itself. */
  print(schema: Schema, owner?: string): string {
    const { $ref, allOf = [], anyOf = [] } = schema;
    const parts = [
      $ref === undefined ? "unknown" : this.nameType($ref, owner),
      ...allOf.map((part) => this.print(part, owner)),
      anyOf.length > 0 ? unionType(anyOf.map((option) => this.print(option, owner))) : "unknown",
      this.printOwnKeywords(schema),
    ].filter((part) => part !== "unknown");
    if (parts.length < 2) return parts[0] ?? "unknown";
    return parts.map((part) => (part.includes(" | ") ? `(${part})` : part)).join(" & ");
  }

  /** The named types used so far. Printing one can add more, which the loop then reaches too. */
  declarations(): { name: string; type: string }[] {
    const declared = [];
    for (const [key, name] of this.names)
      declared.push({ name, type: this.print(own(this.schemas, key) ?? {}, key) });
    return declared.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  private nameType(key: string, owner?: string): string {
    if (owner !== undefined && this.leadsTo(owner, { $ref: key }, new Set())) return "unknown";
    const suffix = this.direction === "request" ? "Input" : "";
    const name = this.names.get(key) ?? this.freeName(toIdentifier(pascalCase(key) + suffix));
    this.names.set(key, name);
    return name;
  }

  private leadsTo(owner: string, { $ref, allOf = [], anyOf = [] }: Schema, seen: Set<string>): boolean {
    if ($ref === owner) return true;
    const target = $ref === undefined || seen.has($ref) ? undefined : own(this.schemas, $ref);
    if ($ref !== undefined) seen.add($ref);
    return [...(target ? [target] : []), ...allOf, ...anyOf].some((part) => this.leadsTo(owner, part, seen));
  }

  private printOwnKeywords(schema: Schema): string {
    const { enum: values = [], type, properties, additionalProperties, items } = schema;
    const isListable = values.every(
      (value) => value === null || /string|boolean/.test(typeof value) || Number.isFinite(value),
    );
    if (values.length > 0 && values.length <= MAX_ENUM && isListable) {
      const nullable = [type].flat().includes("null") ? ["null"] : [];
      return unionType([...values.map(oneLine), ...nullable]);
    }
    const implied: JsonType[] = properties || additionalProperties ? ["object"] : items ? ["array"] : [];
    const types = type ? [type].flat() : implied;
    return types.length === 0 ? "unknown" : unionType(types.map((one) => this.printJsonType(one, schema)));
  }

  private printJsonType(type: JsonType, schema: Schema): string {
    if (type === "integer") return "number";
    if (type === "array") return `Array<${this.print(schema.items ?? {})}>`;
    if (type === "string" && schema.format === "binary") return "unknown";
    if (type !== "object") return type;
    const { properties = {}, required = [], additionalProperties, subtypes } = schema;
    const hidden = this.direction === "request" ? "readOnly" : "writeOnly";
    const members = Object.entries(properties)
      .filter(([, property]) => !flatten(property, this.schemas)[hidden])
      .map(([name, property]) => ({ name, type: this.print(property), required: required.includes(name) }));
    if (members.length > 0) return objectType(members, Boolean(additionalProperties || subtypes));
    if (schema.$ref !== undefined || schema.allOf || schema.anyOf) return "object";
    return `{ [key: string]: ${this.print(additionalProperties || {})} }`;
  }
}
