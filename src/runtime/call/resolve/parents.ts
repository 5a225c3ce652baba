import { Failure } from "../../failure.js";
import type { Endpoint, Field, Values } from "../../plan/endpoint.js";
import { render } from "../../plan/expression.js";
import { type Identifier, listParents, rateParent, readParent } from "../../plan/parents.js";
import type { Entity } from "../../plan/plan.js";
import { findBoundInput, listEarlyInputs } from "../../plan/route.js";
import type { Route, Template } from "../../plan/tool.js";
import { fingerprint, own, pickBy } from "../../text/json.js";
import { hasPlaceholder } from "../context/placeholders.js";
import type { Session } from "../requests/session.js";
import type { Slot } from "./slots.js";

/** What the search for a parent needs of the call's resolver. */
export interface ParentSource {
  session: Session;
  route: Route;
  slots: Slot[];
  /** A slot's value with IDs in place of names, as the field `key` of the records where that is given. */
  resolveSlot(slot: Slot, trail: Slot[], key?: string): Promise<unknown>;
}

/** The arguments that a search needs to look up the name in the last slot of `trail`. */
export async function findParents(
  source: ParentSource,
  entity: Entity,
  search: Endpoint,
  trail: Slot[],
): Promise<Values> {
  const parents: Values = {};
  for (const [argument, wanted] of Object.entries(listParents(entity, search))) {
    const value =
      (await findInCall(source, wanted, trail)) ??
      (await findInSteps(source, wanted, trail)) ??
      (await findInSubject(source, wanted, trail)) ??
      (await resolveDefault(source, wanted, trail));
    const parent = wanted.resource ?? argument;
    if (value === undefined) {
      throw new Failure("validation", `The call does not say which ${parent} to look in.`, {
        suggestion: `Give the ${parent} too, or give an ID.`,
      });
    }
    if (hasPlaceholder(value)) throw new Failure("validation", `The ${parent} does not exist yet.`);
    parents[argument] = value;
  }
  return parents;
}

/** The key that a parent's argument takes, where it is known to be an entity's. */
function findKey({ session }: ParentSource, { entity, key }: Identifier): string | undefined {
  return key ?? own(session.call.program.entities, entity ?? "")?.id;
}

/** Of the values that hold the parent, the one nearest to the name wins, as a subtask's own project does. */
async function findInCall(source: ParentSource, wanted: Field, trail: Slot[]): Promise<unknown> {
  const child = trail.at(-1) as Slot;
  const countShared = ({ path }: Slot): number => path.findIndex((step, at) => step !== child.path[at]);
  const isInOtherItem = (slot: Slot): boolean =>
    slot.path.slice(countShared(slot)).some((step) => typeof step === "number");
  const rate = (slot: Slot): number =>
    Math.max(...listIdentifiers(source, slot).map((given) => rateParent(wanted, given)));
  const rank = (slot: Slot): number =>
    (rate(slot) > 1 ? 1000 : 0) + countShared(slot) * 100 + (slot.in === child.in ? 10 : 0) + rate(slot);
  const [best] = source.slots
    .filter((slot) => !trail.includes(slot) && [slot.value ?? []].flat().length === 1)
    .filter((slot) => !isInOtherItem(slot) && rate(slot) > 0)
    .sort((a, b) => rank(b) - rank(a));
  const key = best?.entity === wanted.entity ? findKey(source, wanted) : undefined;
  return best && [await source.resolveSlot(best, trail, key)].flat()[0];
}

/** A workflow's input is also known by the arguments that its steps pass it to. */
function listIdentifiers({ session, route }: ParentSource, slot: Slot): Identifier[] {
  const [input, deeper] = slot.path;
  if (deeper !== undefined || slot.in !== undefined) return [slot];
  const fields = listStepArguments(session, route).filter(
    ({ template }) => findBoundInput(template) === input,
  );
  return [slot, ...fields.map(({ field }) => ({ ...field, entity: slot.entity }))];
}

function listStepArguments({ call }: Session, { steps }: Route): { field: Field; template: Template }[] {
  return steps.flatMap((step) =>
    Object.entries(step.with ?? {}).flatMap(([argument, template]) => {
      const field = own(call.registry.find(step.operation ?? "")?.fields, argument);
      return field ? [{ field, template }] : [];
    }),
  );
}

/** A value that the manifest fixes, or computes from the inputs. */
async function findInSteps(source: ParentSource, wanted: Field, trail: Slot[]): Promise<unknown> {
  for (const { field, template } of listStepArguments(source.session, source.route)) {
    const isSameKey = field.entity !== wanted.entity || field.key === wanted.key;
    if (findBoundInput(template) !== undefined || rateParent(wanted, field) < 2 || !isSameKey) continue;
    const value = await renderEarly(source, template, trail);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** Undefined where the template needs a step's value, or a name that is still being looked up. */
async function renderEarly(source: ParentSource, template: Template, trail: Slot[]): Promise<unknown> {
  const names = listEarlyInputs(template, Object.keys(source.route.inputs));
  const slots = source.slots.filter(({ path }) => path.length === 1 && names?.includes(String(path[0])));
  if (!names || slots.some((slot) => trail.includes(slot))) return undefined;
  const inputs: Values = {};
  for (const slot of slots) inputs[slot.path[0] ?? ""] = await source.resolveSlot(slot, trail);
  return render(template, { inputs });
}

const subjects = new WeakMap<Session, Map<string, Promise<unknown>>>();

/** Reads the resource that the call changes, which names its own parent. */
async function findInSubject(source: ParentSource, wanted: Field, trail: Slot[]): Promise<unknown> {
  const { session, route } = source;
  const reads = subjects.get(session) ?? new Map<string, Promise<unknown>>();
  subjects.set(session, reads);
  for (const step of route.steps) {
    const id = session.call.registry.find(step.operation ?? "")?.subject;
    if (id === undefined) continue;
    const endpoint = session.lookup(id);
    const templates = pickBy(step.with ?? {}, (_, name) => own(endpoint.fields, name)?.required === true);
    const given = await renderEarly(source, templates, trail);
    if (given === undefined || hasPlaceholder(given)) continue;
    const values = await session.prepare(endpoint, given as Values);
    const mark = fingerprint([id, values]);
    const read =
      reads.get(mark) ??
      session.send({ endpoint, values }, { fresh: true }).then(({ response }) => response.data);
    reads.set(mark, read);
    const value = readParent({ ...wanted, key: findKey(source, wanted) }, await read, endpoint.resource);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** The manifest's default for an argument, which may itself be a name. */
export async function resolveDefault(source: ParentSource, field: Field, trail: Slot[]): Promise<unknown> {
  const { defaultName } = field;
  if (defaultName === undefined || trail.some(({ path }) => path[0] === `default ${defaultName}`))
    return undefined;
  const value = own(source.session.call.program.defaults, defaultName);
  return source.resolveSlot({ ...field, path: [`default ${defaultName}`], value }, trail);
}
