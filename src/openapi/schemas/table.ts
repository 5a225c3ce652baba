import { posix } from "node:path";
import type { Schema, Schemas } from "../../runtime/plan/schema.js";
import { own, put } from "../../runtime/text/json.js";
import type { SpecNode } from "../node.js";
import type { Reading, SchemaReader } from "../reading.js";
import { convertSchema } from "./convert.js";

/** Steps of a pointer that say nothing about what it points to. */
const STRUCTURE =
  /^(?:components|schemas?|definitions|\$defs|paths|properties|content|\w+\/.*|\d+|(?:all|any|one)Of)$/;

/** Reads schemas, and keeps each one that a `$ref` names under a short key. */
export class SchemaTable implements SchemaReader {
  private readonly schemas: Schemas = {};
  private readonly keys = new Map<unknown, string>();
  private readonly names = new Map<unknown, string>();
  private readonly taken = new Map<string, number>();
  private readonly waiting: [string, SpecNode][] = [];
  private readonly components: SpecNode[];
  private heirs?: Map<unknown, SpecNode[]>;

  constructor(readonly reading: Omit<Reading, "schemas">) {
    const { root, refs } = reading;
    const groups = [root.get("definitions"), refs.follow(root.get("components")).get("schemas")];
    this.components = groups.flatMap((group) => refs.follow(group).fields());
    for (const component of this.components) {
      const { value } = this.filed(component);
      if (!this.names.has(value) && !this.taken.has(component.key)) this.names.set(value, component.key);
      this.taken.set(component.key, 1);
    }
  }

  read(node: SpecNode): Schema {
    return convertSchema(node, this);
  }

  /** Every schema named so far. They wait in a queue, since a chain of them can be longer than the stack. */
  all(): Schemas {
    for (const [key, node] of this.waiting) put(this.schemas, key, this.read(node));
    this.waiting.length = 0;
    return this.schemas;
  }

  /** The key of the schema that a reference points to; absent where it is broken. */
  keyFor(reference: SpecNode): string | undefined {
    const target = this.reading.refs.target(reference);
    return target && this.keyOf(target);
  }

  /** Gives a schema with a discriminator the schemas that its mapping names, and those that extend it. */
  addSubtypes(base: SpecNode, schema: Schema): void {
    const discriminator = base.get("discriminator");
    const mapping = discriminator.get("mapping").fields();
    const mapped = mapping.flatMap(
      (entry) =>
        this.components.find(({ key }) => key === entry.value) ?? this.reading.refs.find(entry) ?? [],
    );
    const family = new Map([base, ...mapped].map((node) => [node.value, node]));
    for (const value of family.keys()) for (const heir of this.heirsOf(value)) family.set(heir.value, heir);
    family.delete(base.value);
    if (family.size === 0) return;
    schema.subtypes = [...family.values()].map((node) => this.keyOf(node));

    const property = own(schema.properties, discriminator.text("propertyName") || base.text("discriminator"));
    const values = mapping.length > 0 ? mapping.map(({ key }) => key) : schema.subtypes;
    if (property && !property.enum && property.$ref === undefined) property.examples ??= values;
  }

  private heirsOf(base: unknown): SpecNode[] {
    if (!this.heirs) {
      this.heirs = new Map();
      const { refs } = this.reading;
      const resolved = (node: SpecNode): SpecNode =>
        (node.text("$ref") && refs.find(node.get("$ref"))) || node;
      for (const heir of this.components.map(resolved)) {
        for (const { value } of heir.get("allOf").items().map(resolved)) {
          if (!this.heirs.get(value)?.push(heir)) this.heirs.set(value, [heir]);
        }
      }
    }
    return this.heirs.get(base) ?? [];
  }

  /** A schema that only points to another file stands for the schema there. */
  private filed(node: SpecNode): SpecNode {
    const isPointer = /^[^#]/.test(node.text("$ref")) && node.fields().length === 1;
    return (isPointer && this.reading.refs.find(node.get("$ref"))) || node;
  }

  private keyOf(named: SpecNode): string {
    const node = this.filed(named);
    const known = this.keys.get(node.value);
    if (known !== undefined) return known;
    const key = this.newKey(node);
    this.keys.set(node.value, key);
    this.waiting.push([key, node]);
    return key;
  }

  /** A component keeps its name; any other schema takes the last telling step of its pointer, or its file's name. */
  private newKey(node: SpecNode): string {
    const given = this.names.get(node.value);
    if (given !== undefined) return given;
    const name =
      node.path.findLast((step) => !STRUCTURE.test(step)) ?? posix.parse(node.source.url.pathname).name;
    let key = name;
    for (let count = this.taken.get(name) ?? 0; this.taken.has(key); ) {
      this.taken.set(name, ++count);
      key = `${name}_${count}`;
    }
    this.taken.set(key, 1);
    return key;
  }
}
