import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import type { InputParameter } from "../../plan/operation-registry.js";
import type { Entity } from "../../plan/plan.js";
import { flatten, getItemSchema, type Schema, type Schemas } from "../../plan/schema.js";
import { own } from "../../text/json.js";
import { convertDates } from "../arguments/dates/in-argument.js";
import { conform } from "../arguments/validate.js";
import { warn } from "../context/invocation.js";
import { countNoun } from "../context/naming.js";
import type { Mention, Resolution } from "../context/resolution.js";
import type { Session } from "../requests/session.js";
import { ambiguous, nameNotFound, nounOf } from "./failures.js";
import { Finder, type Found } from "./finder.js";
import { labelFor } from "./labels.js";
import { closestNames, matches } from "./match.js";

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** Above this many names in one list, reading the whole list is cheaper than a search for each. */
const MANY = 3;

/** Turns names into IDs and phrases into dates. With `earlier`, its other inputs are kept as they are. */
export async function resolveInputs(
  session: Session,
  values: Values,
  earlier?: Resolution,
): Promise<Resolution> {
  const { registry, route, program, settings } = session.call;
  const blank = { names: {}, labels: [], resolved: {}, phrases: {}, guesses: [] };
  const resolution: Resolution = { ...blank, ...earlier, inputs: { ...earlier?.inputs, ...values } };
  // A parent must be known before its child is looked up within it.
  const depth = ([, { within = {} }]: [string, InputParameter]): number => Object.keys(within).length;
  for (const [name, parameter] of Object.entries(registry.getParameters(route)).sort(
    (a, b) => depth(a) - depth(b),
  )) {
    const value = own(values, name);
    if (value === undefined || value === null) continue;
    const entity = own(program.entities, parameter.entity ?? "");
    if (entity) await resolveNames(session, resolution, name, parameter, entity);

    const dates = await convertDates(value, parameter, name, registry.schemas, settings.timeZone);
    if (Object.keys(dates.meanings).length === 0) continue;
    resolution.inputs[name] = dates.value;
    Object.assign(resolution.resolved, dates.meanings);
    resolution.phrases[name] = value;
  }
  return resolution;
}

async function resolveNames(
  session: Session,
  resolution: Resolution,
  argument: string,
  parameter: InputParameter,
  entity: Entity,
): Promise<void> {
  const { schemas } = session.call.registry;
  const { inputs } = resolution;
  const given = inputs[argument];
  const isList = Array.isArray(given);
  const list: unknown[] = isList ? given : [given];
  const idSchema = (isList ? getItemSchema(parameter.schema, schemas) : parameter.schema) ?? {};
  const finder = new Finder(session, entity, parameter, inputs);
  const isOneOfMany = list.filter((value) => typeof value === "string").length > MANY;
  const { summary, preview } = session.call.tool;
  // An ID needs no lookup, unless the manifest's own words show its name.
  const nameFor = async (id: unknown): Promise<string | undefined> =>
    `${summary} ${preview}`.includes(`names.${argument}`) ? finder.nameOf(id) : undefined;
  const chosen: Choice[] = [];
  for (const [index, value] of list.entries()) {
    const isId = typeof value !== "string" || (UUID.test(value) && couldBeId(value, idSchema, schemas));
    const mention = {
      argument,
      index: isList ? index : undefined,
      entity: parameter.entity ?? "",
      value: String(value),
    };
    const choice = isId
      ? { id: value, name: await nameFor(value) }
      : await choose(session, resolution, mention, idSchema, finder, isOneOfMany);
    if (choice.name !== undefined)
      resolution.labels.push(labelFor(session.call.route, argument, choice.id, choice.name));
    chosen.push({ ...choice, id: conform(choice.id, idSchema, schemas).value });
  }
  // Two names for one record count once, or one person could get two messages.
  const distinct = [...new Map(chosen.map((choice) => [String(choice.id), choice])).values()];
  const shaped = (parts: unknown[]): unknown => (isList ? parts : parts[0]);
  resolution.inputs[argument] = shaped(distinct.map(({ id }) => id));
  resolution.names[argument] = shaped(distinct.map(({ id, name }) => name ?? String(id)));
  const named = distinct.filter(({ name }) => name !== undefined);
  if (named.length > 0) resolution.resolved[argument] = shaped(named);
}

interface Choice {
  id: unknown;
  name?: string;
}

async function choose(
  session: Session,
  { guesses }: Resolution,
  mention: Mention,
  idSchema: Schema,
  finder: Finder,
  isOneOfMany: boolean,
): Promise<Choice> {
  const { call } = session;
  const { value } = mention;
  const mayBeId = couldBeId(value, idSchema, call.registry.schemas);
  let found: Found;
  try {
    found = await finder.around(value, isOneOfMany);
  } catch (error) {
    const failure = Failure.from(error);
    const trouble = `The ${nounOf(mention)} ${JSON.stringify(value)} could not be looked up by name`;
    if (session.halt) throw failure;
    if (!mayBeId) throw failure.with({ message: `${trouble}; an ID needs no lookup. ${failure.message}` });
    warn(call, `${trouble}, so it was tried as an ID: ${failure.message}`);
    return { id: value };
  }
  const among = `${found.isWhole ? "" : "the first "}${countNoun(found.candidates.length, nounOf(mention))}`;
  const [match, ...others] = matches(value, found, call.route.risk === "read");
  if (match && others.length > 0) throw ambiguous(call, mention, [match, ...others]);
  if (match && !found.isWhole) warn(call, `${JSON.stringify(value)} was looked for among ${among} only.`);
  if (match) return { id: match.id, name: match.labels[0] };

  const closest = closestNames(value, found.candidates);
  // A write must not act on what looks like a typo of a name.
  const isTried = mayBeId && (call.route.risk === "read" || closest.length === 0 || /^\d+$/.test(value));
  const attempted = `Looked for it among ${among}${isTried ? ", and tried it as an ID" : ""}.`;
  const miss = {
    ...mention,
    closest,
    attempted,
    searched: finder.searched,
  };
  if (!isTried) throw nameNotFound(call, miss);
  guesses.push(miss);
  return { id: value };
}

function couldBeId(value: string, schema: Schema, schemas: Schemas): boolean {
  if (/\s/.test(value) || (flatten(schema, schemas).format === "uuid" && !UUID.test(value))) return false;
  return conform(value, schema, schemas).violations.length === 0;
}
