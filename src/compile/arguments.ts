import type { Path } from "../manifest/location.js";
import type { SharedArgument } from "../manifest/schema.js";
import { checkArguments } from "../runtime/call/arguments/check.js";
import type { Endpoint, Field, Values } from "../runtime/plan/endpoint.js";
import { flatten, getItemSchema, type Schemas } from "../runtime/plan/schema.js";
import { templateNames } from "../runtime/plan/uri-template.js";
import { defined } from "../runtime/text/json.js";
import { listed } from "../runtime/text/words.js";
import { type Compilation, findArgument } from "./compilation.js";

/** An argument of one operation. */
interface Place {
  endpoint: Endpoint;
  argument: string;
  field: Field;
}

function findPlaces(endpoints: Iterable<Endpoint>, name: string): Place[] {
  return [...endpoints].flatMap((endpoint) => {
    const argument = findArgument(endpoint, name);
    return argument === undefined ? [] : [{ endpoint, argument, field: endpoint.fields[argument] as Field }];
  });
}

function replaceField({ endpoints }: Compilation, { endpoint, argument }: Place, field: Field): void {
  endpoints.set(endpoint.id, { ...endpoint, fields: { ...endpoint.fields, [argument]: defined(field) } });
}

/** A separator corrects the spec, so one in a tool's `arguments` holds for its operation everywhere. */
export function applySeparators(compilation: Compilation): void {
  const { manifest, endpoints, names, api } = compilation;
  const apply = (written: Record<string, { separator?: string }> = {}, ids?: string[]): void => {
    for (const [name, { separator }] of Object.entries(written)) {
      if (separator === undefined) continue;
      const scope = ids?.flatMap((id) => endpoints.get(names.find(id)?.id ?? "") ?? []) ?? endpoints.values();
      for (const place of findPlaces(scope, name))
        replaceField(compilation, place, toSeparatedList(place.field, separator, api.schemas));
    }
  };
  apply(manifest.arguments);
  for (const { arguments: written, operation = [], lookup = [], actions = {} } of Object.values(
    manifest.tools ?? {},
  ))
    apply(written, [operation, lookup, Object.values(actions)].flat());
}

function toSeparatedList(field: Field, separator: string, schemas: Schemas): Field {
  if (getItemSchema(field.schema, schemas)) return { ...field, separator };
  // A pattern or a length in the spec describes the joined text, not one item.
  const { description, type = "string", enum: values } = flatten(field.schema, schemas);
  const schema = defined({ type: "array" as const, items: defined({ type, enum: values }), description });
  return { ...field, separator, schema, date: undefined };
}

/** Applies the `fixed` and `default` values of the top-level `arguments` to every operation that has them. */
export function applyPresets(compilation: Compilation): void {
  const { manifest, endpoints, diagnostics } = compilation;
  for (const [name, written] of Object.entries(manifest.arguments ?? {})) {
    const path = ["arguments", name];
    const places = findPlaces(endpoints.values(), name);
    if (written.split !== undefined) checkParts(compilation, written.split, [...path, "split"]);
    if (places.length === 0 && written.split === undefined) {
      diagnostics.unknown(path, "no operation has the argument", name, listArguments(compilation), "key");
    } else if (written.fixed !== undefined && written.default !== undefined) {
      diagnostics.error(path, `${name} has both \`fixed\` and \`default\`.`, "Keep one.", "key");
    } else applyPreset(compilation, name, written, places, path);
  }
}

const listArguments = ({ endpoints }: Compilation): string[] => [
  ...new Set([...endpoints.values()].flatMap(({ fields }) => Object.keys(fields))),
];

function checkParts(compilation: Compilation, template: string, path: Path): void {
  const declared = Object.values(compilation.manifest.tools ?? {}).flatMap((tool) => [
    ...Object.keys(tool.inputs ?? {}),
    ...Object.values(tool.arguments ?? {}).flatMap(({ rename }) => rename ?? []),
  ]);
  const known = [...listArguments(compilation), ...declared];
  for (const part of templateNames(template).filter((name) => !known.includes(name)))
    compilation.diagnostics.unknown(path, "no operation has the argument", part, known);
}

function applyPreset(
  compilation: Compilation,
  name: string,
  { fixed, default: fallback }: SharedArgument,
  places: Place[],
  parent: Path,
): void {
  const { diagnostics, api } = compilation;
  const isFixed = fixed !== undefined;
  if (!isFixed && fallback === undefined) return;
  const path = [...parent, isFixed ? "fixed" : "default"];
  const targets = places.filter(({ field }) => isFixed || field.required);
  const refusals = targets.flatMap((place) => {
    const { schema, entity, date } = place.field;
    const parameter = { schema, entity: isFixed ? undefined : entity, date: date && ("start" as const) };
    const [issue] = checkArguments({ name: fixed ?? fallback }, { name: parameter }, api.schemas).issues;
    if (issue) return [{ id: place.endpoint.id, problem: issue.problem }];
    const preset = isFixed ? { fixed, entity: undefined, required: undefined } : { defaultName: name };
    replaceField(compilation, place, { ...place.field, ...preset });
    return [];
  });
  const [first] = refusals;
  if (targets.length === 0) {
    const remedy = "Give the default in a tool's own `arguments`.";
    diagnostics.warn(path, `no operation requires ${name}, so this default is never used.`, remedy);
  } else if (first && refusals.length === targets.length) {
    diagnostics.error(path, `${name}.${path.at(-1)} does not fit.`, first.problem);
  } else if (first) {
    const ids = refusals.map(({ id }) => id);
    const message = `this value does not fit ${listed(ids, "and", 3)}, where the caller still chooses ${name}.`;
    diagnostics.warn(path, message, first.problem);
  }
}

/** The plan's `defaults`. */
export function collectDefaults({ manifest }: Pick<Compilation, "manifest">): Values | undefined {
  const defaults = Object.entries(manifest.arguments ?? {}).flatMap(([name, { default: value }]) =>
    value === undefined ? [] : [[name, value]],
  );
  return defaults.length > 0 ? Object.fromEntries(defaults) : undefined;
}
