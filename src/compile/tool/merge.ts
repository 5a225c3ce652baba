import { getSuccessSchema } from "../../infer/responses/success.js";
import type { Path } from "../../manifest/location.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import type { Api } from "../../openapi/api.js";
import { findIfMatchArgument } from "../../runtime/http/etag.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { findBoundInput, inputReference, requiredNames } from "../../runtime/plan/route.js";
import { flatten, getItemSchema, getProperties, listTypes } from "../../runtime/plan/schema.js";
import type { MergedField, Route, Step } from "../../runtime/plan/tool.js";
import { defined, mapValues, own, valueAt } from "../../runtime/text/json.js";
import { listed } from "../../runtime/text/words.js";
import type { Compilation } from "../compilation.js";
import { type MergeSource, SourceFinder } from "./merge-sources.js";

const isUpdate = ({ method, role, risk, fields }: Endpoint): boolean =>
  risk !== "read" &&
  (role === "update" || method === "PUT" || method === "PATCH") &&
  Object.values(fields).some((field) => field.in === "body" || field.in === "payload");

/** The GET of the same URL, if the write's arguments are enough for it. */
function findRead(endpoints: Endpoint[], write: Endpoint): Endpoint | undefined {
  const trim = (path: string): string => path.replace(/\/$/, "");
  return endpoints.find(
    ({ method, path, risk, fields }) =>
      method === "GET" &&
      risk === "read" &&
      trim(path) === trim(write.path) &&
      requiredNames(fields).every(
        (name) => own(write.fields, name) ?? fields[name]?.fixed ?? fields[name]?.defaultName,
      ),
  );
}

function findSources(api: Api, write: Endpoint, read: Endpoint): (MergeSource & Pick<MergedField, "omit">)[] {
  const { schemas } = api;
  const operation = api.operations.find(({ id }) => id === read.id);
  const response = { path: [], schema: (operation && getSuccessSchema(operation)) ?? {} };
  const finder = new SourceFinder(schemas);
  const listIn = (place: string): MergeSource[] =>
    Object.entries(write.fields)
      .filter(([, field]) => field.in === place)
      .map(([argument, field]) => ({ ...field, path: [argument] }));
  const [named, [payload]] = [listIn("body"), listIn("payload")];
  const list = getItemSchema(response.schema, schemas) ? response : undefined;
  // The body may be a list, or hold just one, where the read gives that list: `PUT /issues/{id}/labels`.
  const [only] = payload && named.length === 0 ? [payload] : named.length === 1 ? named : [];
  if (only && (list || getItemSchema(only.schema, schemas)) && (list || only === payload)) {
    const source = finder.convert(only, response);
    return [defined({ ...only, from: source?.path, pick: source?.pick })];
  }
  if (list) return [];
  const sources = finder.find(named, response);
  if (!payload) return sources;
  // A free body takes what the response holds besides the fields that the spec names.
  const isObject = listTypes(payload.schema, schemas).every((type) => type === "object");
  const root = sources.find(({ from, path }) => from && path.length === 1)?.from?.slice(0, -1) ?? [];
  const omit = Object.entries(
    getProperties(
      root.reduce((schema, key) => getProperties(schema, schemas)[key] ?? {}, response.schema),
      schemas,
    ),
  )
    .filter(([, property]) => named.length > 0 || flatten(property, schemas).readOnly)
    .map(([name]) => name);
  const rest = { from: root, omit: [...new Set([...omit, ...named.map(({ name }) => name)])] };
  return [...sources, { ...payload, ...(isObject && rest) }];
}

/** Whether `merge: true` compiles for this operation with its arguments as they are. */
export function canMerge(api: Api, endpoints: Endpoint[], write: Endpoint): boolean {
  const read = isUpdate(write) ? findRead(endpoints, write) : undefined;
  const sources = read ? findSources(api, write, read) : [];
  return sources.some(({ from }) => from) && (write.method !== "PUT" || sources.every(({ from }) => from));
}

/** Makes each update among the routes read its resource first. The other routes stay as they are. */
export function withMerge(
  compilation: Compilation,
  tool: ManifestTool,
  routes: Route[],
  path: Path,
): Route[] {
  if (!tool.merge || routes.length === 0) return routes;
  const { api, endpoints, diagnostics } = compilation;
  const fail = (message: string, remedy: string): void =>
    diagnostics.error([...path, "merge"], message, remedy, "key");
  let fits = false;
  const merged = routes.map((route) => {
    const [step] = route.steps;
    const write = endpoints.get(step?.operation ?? "");
    if (!step || !write || !isUpdate(write)) return route;
    const read = findRead([...endpoints.values()], write);
    const sources = read ? findSources(api, write, read) : [];
    if (!read || !sources.some(({ from }) => from)) return route;
    fits = true;
    // A field that is fixed, hidden or required by the manifest is one that its owner has thought of.
    const isOpen = ({ path: at }: MergeSource): boolean => {
      const input = findBinding(step, at);
      const isDemanded = input !== undefined && own(tool.arguments, input)?.required === true;
      return input !== undefined && !isDemanded;
    };
    const lost = write.method === "PUT" ? sources.filter((source) => !source.from && isOpen(source)) : [];
    if (lost.length > 0) {
      fail(
        `${write.id} replaces the whole ${write.resource}, and ${read.id} does not give its ${listed(lost.map((source) => source.path.join(".")))}.`,
        "A merge would lose that. Under `arguments`, make it `required` or `fixed`, or `hidden` if it may be lost.",
      );
    }
    return mergeRoute(compilation, tool, route, step, { write, read, sources });
  });
  if (!fits) {
    const remedy =
      "It needs a PUT or PATCH, and a GET of the same path whose response has the body's fields.";
    fail(`${path[1]} has no update that \`merge\` can read the resource for.`, remedy);
  }
  return merged;
}

/** The input that gives the value at `path`, or the object that holds it. */
function findBinding({ with: templates }: Step, path: string[]): string | undefined {
  const inputs = path.map((_, index) => findBoundInput(valueAt(templates, path.slice(0, index + 1))));
  return inputs.find((input) => input !== undefined);
}

function mergeRoute(
  { api }: Compilation,
  tool: ManifestTool,
  route: Route,
  step: Step,
  { write, read, sources }: { write: Endpoint; read: Endpoint; sources: ReturnType<typeof findSources> },
): Route {
  const etagInput = findBinding(step, [findIfMatchArgument(write) ?? ""]);
  // The read supplies the ETag, so the caller need not.
  const inputs = mapValues(route.inputs, (input, name) =>
    name === etagInput ? defined({ ...input, required: undefined }) : input,
  );
  const fields = sources.map(({ path, from, pick, omit, schema, required, isNested }): MergedField => {
    const name = findBinding(step, path) ?? "";
    const input = own(inputs, name);
    if (input && from && !own(tool.arguments, name)?.required)
      inputs[name] = defined({ ...input, required: undefined });
    const keep = write.method === "PUT" || required ? "always" : isNested ? "withSiblings" : undefined;
    const field: MergedField = defined({ path, from, pick, omit, keep });
    const isList = from && getItemSchema(schema, api.schemas) && findBoundInput(valueAt(step.with, path));
    if (!input || !isList) return field;
    for (const verb of ["add", "remove"] as const) {
      const editor = `${verb}_${name}`;
      if (own(inputs, editor) || editor.length > 64) continue;
      inputs[editor] = defined({
        ...input,
        required: undefined,
        default: undefined,
        field: input.field ?? own(write.fields, path[0] ?? ""),
        description: verb === "add" ? `Add to ${name}.` : `Remove from ${name}.`,
      });
      field[verb] = inputReference(editor);
    }
    return field;
  });
  const main = { ...step, merge: { read: read.id, fields } };
  return { ...route, inputs, steps: [main, ...route.steps.slice(1)] };
}
