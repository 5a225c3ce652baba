import { freeName } from "../../infer/operations/argument-names.js";
import type { Path } from "../../manifest/location.js";
import type { ArgumentOverride, ManifestTool } from "../../manifest/tool-schema.js";
import { CONTROLS } from "../../runtime/call/context/controls.js";
import { AGGREGATE_ARGUMENTS } from "../../runtime/call/requests/aggregate/aggregate.js";
import type { Endpoint, Field, Reference } from "../../runtime/plan/endpoint.js";
import { buildInput, inputReference, mustBeGiven } from "../../runtime/plan/route.js";
import { getItemSchema, restrictValues, type Schema } from "../../runtime/plan/schema.js";
import type { Input, Route, Template } from "../../runtime/plan/tool.js";
import { defined, own } from "../../runtime/text/json.js";
import type { Compilation } from "../compilation.js";
import { indexEntities } from "../entities/entity-index.js";
import { checkInputName, checkValue, requireEntity } from "./inputs.js";

/** Makes an operation's arguments into a tool's inputs, with the manifest's `arguments` applied. */
export class Binder {
  private readonly overrides: Record<string, ArgumentOverride>;
  private readonly reserved: string[];
  private readonly used = new Set<string>();
  private readonly known = new Set<string>();

  constructor(
    private readonly compilation: Compilation,
    tool: ManifestTool,
    private readonly path: Path,
  ) {
    this.overrides = tool.arguments ?? {};
    this.reserved = [
      ...Object.keys(CONTROLS),
      ...(tool.actions ? ["action"] : []),
      ...(tool.include ? ["include"] : []),
      ...(tool.aggregate ? AGGREGATE_ARGUMENTS : []),
    ];
  }

  /** Adds to `inputs`, and returns the step's `with`. */
  bind(endpoint: Endpoint, fields: Record<string, Field>, inputs: Route["inputs"]): Record<string, Template> {
    const bound: Record<string, Template> = {};
    const taken = new Set([
      ...this.reserved,
      ...Object.keys({ ...endpoint.fields, ...fields }),
      ...Object.keys(inputs),
    ]);
    for (const [argument, field] of Object.entries(fields)) {
      const isFree = !this.reserved.includes(argument) && !own(inputs, argument);
      const plain = isFree ? argument : freeName(argument, field, taken);
      const key = [plain, argument, field.name].find(
        (name) => own(this.overrides, name) && (name === plain || name === argument || !own(fields, name)),
      );
      const override = own(this.overrides, key ?? "") ?? {};
      const path = [...this.path, "arguments", key ?? plain];
      this.known.add(plain);
      if (key !== undefined) this.used.add(key);

      if (key === undefined && field.fixed !== undefined) continue;

      const name = override.rename ?? plain;
      if (override.fixed !== undefined) {
        checkValue(this.compilation, override.fixed, field, [...path, "fixed"]);
        bound[argument] = override.fixed;
      } else if (override.hidden) {
        if (override.default !== undefined) bound[argument] = override.default;
        else if (mustBeGiven(field)) {
          this.compilation.diagnostics.error(
            [...path, "hidden"],
            `${endpoint.id} requires ${argument}.`,
            "Give it a `fixed` value in place of hiding it.",
          );
        }
      } else {
        if (override.rename !== undefined || own(inputs, name)) {
          checkInputName(
            this.compilation,
            name,
            [...this.reserved, ...Object.keys(inputs)],
            [...path, "rename"],
          );
        }
        inputs[name] = this.compileInput(endpoint, field, name, override, path);
        bound[argument] = inputReference(name);
      }
    }
    return bound;
  }

  /** The input `include`, which picks among these parts. */
  bindInclude(parts: string[]): Input {
    const schema: Schema = { type: "array", items: { type: "string", enum: parts } };
    const { default: fallback, description, ...others } = own(this.overrides, "include") ?? {};
    // Any other key is for an operation's own argument of that name.
    if (Object.keys(others).length === 0) this.used.add("include");
    const listed = fallback === undefined ? undefined : [fallback].flat();
    if (listed)
      checkValue(this.compilation, listed, { schema }, [...this.path, "arguments", "include", "default"]);
    return defined({ schema, description, default: listed });
  }

  reportUnused(): void {
    for (const [key, { split }] of Object.entries(this.overrides)) {
      if (this.used.has(key) || split !== undefined) continue;
      this.compilation.diagnostics.unknown(
        [...this.path, "arguments", key],
        "this tool has no argument",
        key,
        [...this.known],
        "key",
      );
    }
  }

  private compileInput(
    endpoint: Endpoint,
    field: Field,
    name: string,
    override: ArgumentOverride,
    path: Path,
  ): Input {
    const { compilation } = this;
    const plain = buildInput(field, name);
    const reference = this.chooseReference(field, override, path);
    const { schemas } = compilation.api;
    const item = { schema: getItemSchema(field.schema, schemas) ?? field.schema };
    for (const [index, value] of (override.enum ?? []).entries())
      checkValue(compilation, value, item, [...path, "enum", index]);
    const schema = override.enum ? restrictValues(field.schema, override.enum, schemas) : field.schema;
    const hasDefault = override.default !== undefined;
    if (hasDefault)
      checkValue(compilation, override.default, { ...field, schema, ...reference }, [...path, "default"]);
    if (mustBeGiven(field) && override.required === false && !hasDefault) {
      const remedy = "Give it a `default`, or fix the spec with an overlay.";
      compilation.diagnostics.error([...path, "required"], `${endpoint.id} requires ${name}.`, remedy);
    }
    const required = (!hasDefault && (override.required ?? mustBeGiven(field))) || undefined;
    return defined({
      ...plain,
      description: override.description,
      required,
      default: override.default,
      defaultName: hasDefault || required ? undefined : plain.defaultName,
      enum: override.enum,
      ...reference,
    });
  }

  private chooseReference(
    field: Field,
    override: ArgumentOverride,
    path: Path,
  ): Reference & Pick<Input, "exact"> {
    const none = { entity: undefined, key: undefined, search: undefined };
    if (override.entity === false) return { ...none, exact: true };
    if (override.entity === undefined) return override.enum ? none : {};
    const entity = requireEntity(this.compilation, override.entity, [...path, "entity"]);
    if (entity === undefined || entity === field.entity) return {};
    return { ...none, ...indexEntities(this.compilation).describeReference(entity, field) };
  }
}
