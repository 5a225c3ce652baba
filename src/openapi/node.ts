import type { Place } from "../problem.js";
import { isRecord } from "../runtime/text/json.js";
import type { SpecSource } from "./files/source.js";

/**
 * A value in a spec, with its position. The accessors accept any value, since real specs are often malformed.
 */
export class SpecNode {
  constructor(
    readonly source: SpecSource,
    readonly value: unknown = undefined,
    readonly parent?: SpecNode,
    readonly key: string = "",
  ) {}

  static atRoot(source: SpecSource): SpecNode {
    return new SpecNode(source, source.value);
  }

  get exists(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get path(): string[] {
    return this.parent ? [...this.parent.path, this.key] : [];
  }

  get place(): Place {
    return this.source.locate(this.path);
  }

  raw(key: string): unknown {
    const { value } = this;
    const holds = typeof value === "object" && value !== null && Object.hasOwn(value, key);
    return holds ? (value as Record<string, unknown>)[key] : undefined;
  }

  get(key: string): SpecNode {
    return new SpecNode(this.source, this.raw(key), this, key);
  }

  /** The fields of an object. */
  fields(): SpecNode[] {
    return isRecord(this.value) ? Object.keys(this.value).map((key) => this.get(key)) : [];
  }

  /** The items of a list. A lone value counts as a list of one. */
  items(): SpecNode[] {
    if (!Array.isArray(this.value)) return this.exists ? [this] : [];
    return this.value.map((item, index) => new SpecNode(this.source, item, this, String(index)));
  }

  text(key: string): string {
    return toText(this.raw(key));
  }

  texts(key: string): string[] {
    return [this.raw(key)].flat().map(toText).filter(Boolean);
  }

  flag(key: string): boolean | undefined {
    return toFlag(this.raw(key));
  }
}

/** Reads a scalar as text, since YAML reads an unquoted name such as 404 as a number. */
export function toText(value: unknown): string {
  if (typeof value === "string") return value;
  return typeof value === "number" || typeof value === "boolean" ? String(value) : "";
}

export function toFlag(value: unknown): boolean | undefined {
  if (typeof value !== "string") return typeof value === "boolean" ? value : undefined;
  if (/^(?:true|yes)$/i.test(value)) return true;
  return /^(?:false|no)$/i.test(value) ? false : undefined;
}
