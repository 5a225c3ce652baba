import type { Values } from "../../../plan/endpoint.js";
import type { InputParameter, OperationRegistry } from "../../../plan/operation-registry.js";
import type { Schemas } from "../../../plan/schema.js";
import type { Route } from "../../../plan/tool.js";
import { mapValues, pickBy } from "../../../text/json.js";
import { isDate } from "../dates/period.js";
import { exampleValue } from "./value.js";

/** A value that an argument takes. One that holds a date needs a date, even where its schema says only "text". */
export function exampleArgument(
  { schema, date, field }: InputParameter,
  schemas: Schemas,
  name: string,
): unknown {
  if (date && !field) return "7d";
  const value = exampleValue(schema, schemas, name);
  const needsDate = field?.date !== undefined && typeof value === "string" && !isDate(value);
  return needsDate ? exampleValue({ type: "string", format: "date" }, schemas) : value;
}

/** The fewest arguments that make a valid call. */
export function exampleArguments(
  parameters: Record<string, InputParameter>,
  schemas: Schemas,
  alsoNeeded: string[] = [],
): Values {
  const needed = pickBy(parameters, ({ required }, name) => Boolean(required) || alsoNeeded.includes(name));
  return mapValues(needed, (parameter, name) => exampleArgument(parameter, schemas, name));
}

/** A listed tool's example is chosen at generate time. A catalog operation's is made when it is needed. */
export const getRouteExample = (route: Route, registry: OperationRegistry): Values =>
  route.example ??
  exampleArguments(
    registry.getParameters(route),
    registry.schemas,
    registry.find(route.steps[0]?.operation ?? "")?.body?.anyOf?.[0],
  );
