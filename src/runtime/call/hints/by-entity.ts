import type { Hint } from "../../failure.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";
import { isRecord, own, valueAt } from "../../text/json.js";
import { words } from "../../text/words.js";
import { readUsecase, validateCall } from "../arguments/build-call.js";
import { requiredInputs } from "../arguments/choose-route.js";
import type { Exchange } from "../context/exchange.js";
import type { Invocation } from "../context/invocation.js";
import type { Resolution } from "../context/resolution.js";

/** Listed reads, workflows too, that take nothing but the things which this result or this call holds. */
export function entityHints(
  call: Invocation,
  { inputs }: Resolution,
  item: unknown,
  source?: Exchange,
): Hint[] {
  const { program, permissions, registry, route } = call;
  const inResult = new Map<string, unknown>();
  const inCall = new Map<string, unknown>();
  for (const [name, { id }] of Object.entries(program.entities)) {
    const value = idIn(item, name, id, source?.endpoint);
    if (value !== undefined && value !== null) inResult.set(name, value);
  }
  for (const [name, { entity }] of Object.entries(route.risk === "read" ? route.inputs : {})) {
    if (entity !== undefined && inputs[name] !== undefined) inCall.set(entity, inputs[name]);
  }
  if (inResult.size + inCall.size === 0) return [];

  const others = permissions.tools.filter((tool) => tool !== call.tool && tool.risk === "read");
  return others.flatMap(({ definition, routes }) =>
    routes.flatMap((target): Hint[] => {
      const values: Values = {};
      for (const name of requiredInputs(target)) {
        const entity = target.inputs[name]?.entity ?? "";
        values[name] = inResult.get(entity) ?? inCall.get(entity);
      }
      const checked = Object.keys(values).length > 0 ? validateCall(registry, target, values) : undefined;
      return checked && !checked.needs
        ? [{ tool: definition.name, ...checked, why: readUsecase(definition) }]
        : [];
    }),
  );
}

/** An entity's ID in an item: the item's own, or one that it refers to, unless it was read by itself. */
function idIn(item: unknown, entity: string, idPath: string, endpoint?: Endpoint): unknown {
  if (!isRecord(item)) return undefined;
  if (endpoint?.resource === words(entity).join(" ") && endpoint.role !== "delete")
    return valueAt(item, idPath.split("."));
  return endpoint?.role === "get" ? undefined : own(item, `${entity}_id`);
}
