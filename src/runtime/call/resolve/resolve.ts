import type { Values } from "../../plan/endpoint.js";
import { findBoundInput } from "../../plan/route.js";
import type { Route } from "../../plan/tool.js";
import { own } from "../../text/json.js";
import { formatPath } from "../arguments/check.js";
import { convertDates } from "../arguments/dates/in-argument.js";
import { warn } from "../context/invocation.js";
import type { Resolution } from "../context/resolution.js";
import type { Session } from "../requests/session.js";
import { buildLabel } from "./labels.js";
import { resolveDefault } from "./parents.js";
import { joinValues, NameResolver } from "./resolver.js";
import { replaceAt, type Slot } from "./slots.js";

/** Turns names into IDs and phrases into dates. With `earlier`, its other inputs are kept as they are. */
export async function resolveInputs(
  session: Session,
  values: Values,
  earlier?: Resolution,
  route: Route = session.call.route,
): Promise<Resolution> {
  const { registry, settings } = session.call;
  const clock = { now: session.now, zone: settings.timeZone };
  const blank = { names: {}, labels: [], resolved: {}, phrases: {}, guesses: [] };
  const resolution: Resolution = { ...blank, ...earlier, inputs: { ...earlier?.inputs, ...values } };
  const settled = Object.keys(resolution.inputs).filter((name) => own(values, name) === undefined);
  const resolver = new NameResolver(session, route, resolution.inputs, settled);
  for (const slot of resolver.slots) {
    if (!settled.includes(String(slot.path[0]))) await resolveNames(resolver, slot, resolution);
  }
  await resolveStepDefaults(resolver);

  for (const [name, parameter] of Object.entries(registry.getParameters(route))) {
    const value = own(resolution.inputs, name);
    if (value === undefined || value === null || settled.includes(name)) continue;
    const dates = await convertDates(value, parameter, name, registry.schemas, clock);
    if (Object.keys(dates.meanings).length === 0) continue;
    resolution.inputs[name] = dates.value;
    Object.assign(resolution.resolved, dates.meanings);
    resolution.phrases[name] = value;
    for (const place of route.risk === "read" ? [] : dates.pastDeadlines)
      warn(session.call, `${place} was taken as a time in the past. For a future time, write as in "in 2h".`);
  }
  return resolution;
}

async function resolveNames(resolver: NameResolver, slot: Slot, resolution: Resolution): Promise<void> {
  const entity = resolver.findEntity(slot);
  if (!entity) return;
  const { summary, preview } = resolver.session.call.tool;
  const place = formatPath(slot.path);
  // An ID needs no lookup, unless the manifest's own words show its name.
  const isShown = `${summary} ${preview}`.includes(`names.${place}`);
  const choices = await resolver.choose(slot, entity);
  for (const choice of choices) {
    if (isShown && !choice.guess) choice.name ??= await resolver.findName(slot, entity, choice.id);
    if (choice.name !== undefined)
      resolution.labels.push(buildLabel(resolver.route, slot, choice.id, choice.name));
    if (choice.guess) resolution.guesses.push(choice.guess);
  }
  const isList = Array.isArray(slot.value) || choices.length > 1;
  const shape = (parts: unknown[]): unknown => (isList ? parts : parts[0]);
  // A name that is sent as it was given needs no explaining.
  const isUnchanged =
    choices.every(({ id, name }) => id === name) && String(joinValues(slot, choices)) === String(slot.value);
  const named = isUnchanged
    ? []
    : choices.flatMap(({ id, name }) => (name === undefined ? [] : [{ id, name }]));
  resolution.inputs = replaceAt(resolution.inputs, slot.path, joinValues(slot, choices)) as Values;
  if (slot.path.length === 1)
    resolution.names[place] = shape(choices.map(({ id, name }) => name ?? String(id)));
  if (named.length > 0) resolution.resolved[place] = shape(named);
}

/** A step that leaves an argument out gets the manifest's default, which may be a name. */
async function resolveStepDefaults(resolver: NameResolver): Promise<void> {
  const { session, route } = resolver;
  if (!session.call.program.defaults) return;
  for (const step of route.steps) {
    for (const [argument, field] of Object.entries(
      session.call.registry.find(step.operation ?? "")?.fields ?? {},
    )) {
      const input = findBoundInput(own(step.with, argument));
      const isGiven =
        input === undefined
          ? own(step.with, argument) !== undefined
          : resolver.slots.some(({ path }) => path[0] === input);
      if (isGiven || field.entity === undefined || field.defaultName === undefined) continue;
      session.defaults.set(field, await resolveDefault(resolver, field, []));
    }
  }
}
