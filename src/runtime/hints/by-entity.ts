import { requiredInputs } from "../arguments/choose-route.js";
import type { Hint } from "../failure.js";
import type { Invocation } from "../invocation.js";
import { isRecord, own, valueAt } from "../json.js";
import type { Resolution } from "../names/resolve.js";
import type { Values } from "../plan/endpoint.js";
import type { Exchange } from "../steps/run.js";
import { words } from "../words.js";
import { usecaseOf, validCall } from "./call-for.js";

/** Listed reads, workflows too, that take nothing but the things which this result or this call holds. */
export function entityHints(
  call: Invocation,
  { inputs }: Resolution,
  item: unknown,
  source?: Exchange,
): Hint[] {
  const { program, access, directory, route } = call;
  const inResult = new Map<string, unknown>();
  const inCall = new Map<string, unknown>();
  for (const [name, { id }] of Object.entries(program.entities)) {
    const isItem = source?.endpoint.thing === words(name).join(" ") && source.endpoint.role !== "delete";
    const value = isRecord(item)
      ? isItem
        ? valueAt(item, id.split("."))
        : source?.endpoint.role === "get"
          ? undefined
          : own(item, `${name}_id`)
      : undefined;
    if (value !== undefined && value !== null) inResult.set(name, value);
  }
  for (const [name, { entity }] of Object.entries(route.risk === "read" ? route.inputs : {})) {
    if (entity !== undefined && inputs[name] !== undefined) inCall.set(entity, inputs[name]);
  }
  if (inResult.size + inCall.size === 0) return [];

  const others = access.tools.filter((tool) => tool !== call.tool && tool.risk === "read");
  return others.flatMap(({ definition, routes }) =>
    routes.flatMap((target): Hint[] => {
      const values: Values = {};
      for (const name of requiredInputs(target)) {
        const entity = target.inputs[name]?.entity ?? "";
        values[name] = inResult.get(entity) ?? inCall.get(entity);
      }
      const checked = Object.keys(values).length > 0 ? validCall(directory, target, values) : undefined;
      return checked && !checked.needs
        ? [{ tool: definition.name, ...checked, why: usecaseOf(definition) }]
        : [];
    }),
  );
}
