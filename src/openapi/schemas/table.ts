import { posix } from "node:path";
import type { Schema, Schemas } from "../../runtime/plan/schema.js";
import { own, put } from "../../runtime/text/json.js";
import type { SpecNode } from "../node.js";
import type { ReadContext, SchemaReader } from "../read-context.js";
import { convertSchema } from "./convert.js";

/** The segments of a pointer that do not help to name its target. */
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
  private readonly componentsByKey: Map<string, SpecNode>;
  private subtypes?: Map<unknown, SpecNode[]>;

  constructor(readonly context: Omit<ReadContext, "schemas">) {
    const { root, refs } = context;
    const groups = [root.get("definitions"), refs.follow(root.get("components")).get("schemas")];
    this.components = groups.flatMap((group) => refs.follow(group).fields());
    this.componentsByKey = new Map(this.components.toReversed().map((node) => [node.key, node]));
    for (const component of this.components) {
      const { value } = this.followFileRef(component);
      if (!this.names.has(value) && !this.taken.has(component.key)) this.names.set(value, component.key);
      this.taken.set(component.key, 1);
    }
  }

  read(node: SpecNode): Schema {
    return convertSchema(node, this);
  }

  /**
   * Returns every schema referenced so far. They are read from a queue, since a long chain of references would
   * overflow the stack.
   */
  all(): Schemas {
    for (const [key, node] of this.waiting) put(this.schemas, key, this.read(node));
    this.waiting.length = 0;
    return this.schemas;
  }

  /** Returns the key of the schema that a reference points to, or undefined if it is broken. */
  keyFor(reference: SpecNode): string | undefined {
    const target = this.context.refs.target(reference);
    return target && this.registerSchema(target);
  }

  /**
   * Sets the subtypes of a schema with a discriminator: the schemas that its mapping names, and those that
   * extend it.
   */
  addSubtypes(base: SpecNode, schema: Schema): void {
    const discriminator = base.get("discriminator");
    const mapping = discriminator.get("mapping").fields();
    const mapped = mapping.flatMap(
      (entry) => this.componentsByKey.get(entry.value as string) ?? this.context.refs.find(entry) ?? [],
    );
    const family = new Map([base, ...mapped].map((node) => [node.value, node]));
    for (const value of family.keys())
      for (const subtype of this.findSubtypes(value)) family.set(subtype.value, subtype);
    family.delete(base.value);
    if (family.size === 0) return;
    schema.subtypes = [...family.values()].map((node) => this.registerSchema(node));

    const property = own(schema.properties, discriminator.text("propertyName") || base.text("discriminator"));
    const values = mapping.length > 0 ? mapping.map(({ key }) => key) : schema.subtypes;
    if (property && !property.enum && property.$ref === undefined) property.examples ??= values;
  }

  private findSubtypes(base: unknown): SpecNode[] {
    if (!this.subtypes) {
      this.subtypes = new Map();
      const { refs } = this.context;
      const resolved = (node: SpecNode): SpecNode =>
        (node.text("$ref") && refs.find(node.get("$ref"))) || node;
      for (const subtype of this.components.map(resolved)) {
        for (const { value } of subtype.get("allOf").items().map(resolved)) {
          if (!this.subtypes.get(value)?.push(subtype)) this.subtypes.set(value, [subtype]);
        }
      }
    }
    return this.subtypes.get(base) ?? [];
  }

  /** If a schema is only a `$ref` to another file, returns the schema in that file. */
  private followFileRef(node: SpecNode): SpecNode {
    const isPointer = /^[^#]/.test(node.text("$ref")) && node.fields().length === 1;
    return (isPointer && this.context.refs.find(node.get("$ref"))) || node;
  }

  private registerSchema(named: SpecNode): string {
    const node = this.followFileRef(named);
    const known = this.keys.get(node.value);
    if (known !== undefined) return known;
    const key = this.newKey(node);
    this.keys.set(node.value, key);
    this.waiting.push([key, node]);
    return key;
  }

  /**
   * A component keeps its name. Any other schema is named for the last meaningful segment of its pointer, or
   * for its file.
   */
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
