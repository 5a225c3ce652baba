import type { Path } from "../../manifest/location.js";
import { type Endpoint, type Field, highestRisk } from "../../runtime/plan/endpoint.js";
import { MAIN_STEP, quoteKey } from "../../runtime/plan/route.js";
import { getProperties } from "../../runtime/plan/schema.js";
import type { Route, Step, Template } from "../../runtime/plan/tool.js";
import { defined, own, pickBy } from "../../runtime/text/json.js";
import { type Compilation, requireEndpoint } from "../compilation.js";
import { getResponseSchema } from "../responses.js";
import type { Binder } from "./binder.js";

/** The parts that one route of a lookup can have. A list has no one record, so it lacks the parts of one. */
export function selectParts(
  { names, endpoints }: Compilation,
  include: Record<string, string>,
  main: Endpoint,
): Record<string, string> | undefined {
  const listIds = (endpoint?: Endpoint): Field[] =>
    Object.values(endpoint?.fields ?? {}).filter(({ resource }) => resource === main.resource);
  if (main.role !== "list" || listIds(main).some(({ required }) => required)) return include;
  const parts = pickBy(include, (name) => listIds(endpoints.get(names.find(name)?.id ?? "")).length === 0);
  return Object.keys(parts).length > 0 ? parts : undefined;
}

/** Adds `include`'s parts to a route. Each takes what it requires from the main call or its response. */
export function withParts(
  compilation: Compilation,
  route: Route,
  main: Endpoint,
  include: Record<string, string>,
  binder: Binder,
  path: Path,
): Route {
  const inputs = { ...route.inputs };
  const passed = route.steps[0]?.with ?? {};
  const responseFields = Object.keys(
    getProperties(getResponseSchema(compilation, main), compilation.api.schemas),
  );
  const risks = [route.risk];

  const steps = Object.entries(include).flatMap(([id, operation]): Step[] => {
    if (id === MAIN_STEP)
      compilation.diagnostics.error([...path, id], `a part cannot be called "${id}".`, "Rename it.", "key");
    const part = requireEndpoint(compilation, operation, [...path, id]);
    if (!part) return [];
    risks.push(part.risk);
    const bound: Record<string, Template> = {};
    let waits = false;
    for (const [argument, field] of Object.entries(part.fields)) {
      // Some specs mark nothing as required, not even the ID.
      if (
        !field.required &&
        (field.resource === undefined || own(main.fields, argument)?.resource !== field.resource)
      )
        continue;
      const shared = own(passed, counterpart(main, part, argument, field) ?? "");
      const key =
        field.resource === main.resource ? [field.name, "id"] : [field.name, `${field.resource}_id`];
      const fromResponse =
        key.find((name) => responseFields.includes(name)) ??
        (field.resource === main.resource ? "id" : undefined);
      if (shared !== undefined) bound[argument] = shared;
      else if (fromResponse !== undefined) {
        bound[argument] = `\${{ steps.${MAIN_STEP}.${quoteKey(fromResponse)} }}`;
        waits = true;
      }
    }
    // The remaining arguments become inputs. They are optional, since only this part needs them.
    const open = pickBy(part.fields, ({ required }, argument) => Boolean(required) && !(argument in bound));
    const known = new Set(Object.keys(inputs));
    Object.assign(bound, binder.bind(part, open, inputs));
    for (const [name, { required, ...input }] of Object.entries(inputs))
      if (!known.has(name)) inputs[name] = input;
    return [
      defined({
        id,
        operation: part.id,
        with: bound,
        after: waits ? [MAIN_STEP] : undefined,
        part: true,
        optional: true,
      }),
    ];
  });
  inputs.include = binder.bindInclude(Object.keys(include));
  return { ...route, risk: highestRisk(risks), inputs, steps: [...route.steps, ...steps] };
}

/** The main operation's argument that holds the same value: by its place in the path, its name, or its resource. */
function counterpart(main: Endpoint, part: Endpoint, argument: string, field: Field): string | undefined {
  const lead = ({ path }: Endpoint, { name }: Field): string =>
    path.slice(0, path.indexOf(`{${name}}`)).replace(/\{[^}]*\}/g, "{}");
  const candidates = Object.entries(main.fields);
  const isSameResource = (other: Field): boolean =>
    !field.resource || !other.resource || other.resource === field.resource;
  const found =
    candidates.find(
      ([, other]) => field.in === "path" && other.in === "path" && lead(main, other) === lead(part, field),
    ) ??
    candidates.find(([name, other]) => name === argument && isSameResource(other)) ??
    candidates.find(
      ([, other]) =>
        field.resource !== undefined &&
        other.required &&
        other.resource === field.resource &&
        other.schema.type === field.schema.type,
    );
  return found?.[0];
}
