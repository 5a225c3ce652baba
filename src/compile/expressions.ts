import type { Path } from "../manifest/location.js";
import { splitTemplate } from "../runtime/plan/expression.js";
import { flatten, getItemSchema, getProperties, type Schema, type Schemas } from "../runtime/plan/schema.js";
import type { Template } from "../runtime/plan/tool.js";
import { type ExpressionNode, isFunctionName, parseExpression } from "../runtime/text/jmespath.js";
import { isRecord, mapValues, own } from "../runtime/text/json.js";
import { didYouMean, shorten } from "../runtime/text/words.js";
import type { Diagnostics } from "./diagnostics.js";

/** The shape of each name that an expression may read. `{}` is a shape of which nothing is known. */
export type Shapes = Record<string, Schema>;

/** Names that the manifest itself declares, so a wrong one is an error. A field that the spec lacks is only a warning. */
export const declaredNames = (title: string, properties: Record<string, Schema>): Schema => ({
  title,
  properties,
  format: DECLARED,
});

const DECLARED = "declared names";
const LIST_FUNCTIONS = new Set(["sort", "sort_by", "reverse", "not_null", "to_array", "slice"]);
const ITEM_FUNCTIONS = new Set(["max_by", "min_by"]);

/** Where a key can only hold an expression, `${{ }}` may be left off. */
export const asExpression = (text: string): string => (text.includes("${{") ? text : `\${{ ${text} }}`);

const listChildren = (node: ExpressionNode): ExpressionNode[] =>
  node.type === "Literal"
    ? []
    : Object.values(node)
        .flat()
        .filter((part) => typeof part === "object");

/** Follows a template's expressions through the shapes that they read, and notes what cannot be right. */
export class ExpressionTracer {
  /** The steps that were read. */
  readonly steps = new Set<string>();
  private root: Schema = {};
  private path: Path = [];

  constructor(
    private readonly schemas: Schemas,
    private readonly diagnostics?: Diagnostics,
  ) {}

  /** Returns the shape of the template's value. */
  trace(template: Template, shapes: Shapes, path: Path): Schema {
    if (Array.isArray(template)) {
      const items = template.map((item, index) => this.trace(item, shapes, [...path, index]));
      return { type: "array", items: items.length === 1 ? items[0] : {} };
    }
    if (isRecord(template))
      return { properties: mapValues(template, (part, key) => this.trace(part, shapes, [...path, key])) };
    if (typeof template !== "string") return {};
    this.root = declaredNames("name", shapes);
    this.path = path;
    try {
      const traced = splitTemplate(template.trim()).map((piece) =>
        typeof piece === "string" ? {} : this.whole(this.visit(parseExpression(piece.expression), this.root)),
      );
      return traced.length === 1 ? (traced[0] ?? {}) : {};
    } catch (error) {
      const message = `${JSON.stringify(shorten(template, 60))} does not parse: ${(error as Error).message.replace(/\.$/, "")}.`;
      this.diagnostics?.error(path, message, "Write JMESPath, with text in 'single quotes'.");
      return {};
    }
  }

  /** Taking `steps` as a whole reads every step. */
  private whole(shape: Schema): Schema {
    const steps = this.root.properties?.steps;
    if (shape === steps || shape === this.root)
      for (const id of Object.keys(steps?.properties ?? {})) this.steps.add(id);
    return shape;
  }

  private visit(node: ExpressionNode, current: Schema): Schema {
    const itemIn = (list: Schema): Schema => getItemSchema(this.whole(list), this.schemas) ?? {};
    switch (node.type) {
      case "Field":
        return this.field(node.name, current);
      case "Root":
        return this.root;
      case "Current":
      case "Identity":
      case "Slice":
        return current;
      case "Index":
        return itemIn(current);
      case "Subexpression":
      case "IndexExpression":
      case "Pipe":
        return this.visit(node.right, this.visit(node.left, current));
      case "Projection":
      case "FilterProjection": {
        const item = itemIn(this.visit(node.left, current));
        if (node.type === "FilterProjection") this.visit(node.condition, item);
        return { type: "array", items: this.visit(node.right, item) };
      }
      case "ValueProjection":
        this.whole(this.visit(node.left, current));
        return { type: "array", items: this.visit(node.right, {}) };
      case "Flatten": {
        const item = itemIn(this.visit(node.child, current));
        return { type: "array", items: getItemSchema(item, this.schemas) ?? item };
      }
      case "MultiSelectHash":
        return {
          properties: Object.fromEntries(
            node.children.map(({ name, value }) => [name, this.whole(this.visit(value, current))]),
          ),
        };
      case "LetExpression":
        for (const { reference } of node.bindings) this.whole(this.visit(reference, current));
        return this.visit(node.expression, current);
      case "Function":
        return this.call(node.name, node.children, current);
      default:
        for (const child of listChildren(node)) this.whole(this.visit(child, current));
        return {};
    }
  }

  private call(name: string, children: ExpressionNode[], current: Schema): Schema {
    if (!isFunctionName(name))
      this.diagnostics?.error(
        this.path,
        `JMESPath has no function ${name}().`,
        "See jmespath.site for the list.",
      );
    const [first = {}] = children.flatMap((child) =>
      child.type === "ExpressionReference" ? [] : [this.whole(this.visit(child, current))],
    );
    const item = getItemSchema(first, this.schemas) ?? {};
    const [mapped = {}] = children.flatMap((child) =>
      child.type === "ExpressionReference" ? [this.visit(child.child, item)] : [],
    );
    if (name === "map") return { type: "array", items: mapped };
    if (ITEM_FUNCTIONS.has(name)) return item;
    return LIST_FUNCTIONS.has(name) && getItemSchema(first, this.schemas) ? first : {};
  }

  private field(name: string, current: Schema): Schema {
    const properties = getProperties(current, this.schemas);
    const known = Object.keys(properties);
    const found = own(properties, name);
    if (found && current === this.root.properties?.steps) this.steps.add(name);
    if (found) return found;

    const { diagnostics, path } = this;
    if (current.format === DECLARED)
      diagnostics?.unknown(path, `an expression here has no ${current.title}`, name, known);
    else if (own(this.root.properties, name)?.format === DECLARED) {
      diagnostics?.warn(
        path,
        `within a filter or a projection, "${name}" is a field of each item.`,
        `Write $.${name}.`,
      );
    } else if (known.length > 0 && !flatten(current, this.schemas).additionalProperties) {
      const remedy = own(this.root.properties, name)
        ? `Write $.${name}.`
        : didYouMean(name, known, "Check it against a real response.");
      diagnostics?.warn(path, `the spec's response has no field "${name}" here.`, remedy);
    } else if (known.length === 0 && flatten(current, this.schemas).type === "array") {
      diagnostics?.warn(
        path,
        `this is a list, so it has no field "${name}".`,
        `Write [0].${name} or [].${name}.`,
      );
    }
    return {};
  }
}
