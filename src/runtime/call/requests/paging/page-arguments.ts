import type { Endpoint, Values } from "../../../plan/endpoint.js";
import { flatten, getProperties, listTypes, type Schema, type Schemas } from "../../../plan/schema.js";
import { isRecord, own, valueAt } from "../../../text/json.js";
import { coerceType } from "../../arguments/coerce.js";
import type { OperationCall } from "../../context/exchange.js";

// A paging argument is an argument of the operation, or a member of one, named as in `pageable.page`.

const splitName = ({ fields }: Endpoint, name: string): string[] =>
  own(fields, name) ? [name] : name.split(".");

/** Finds a paging argument's schema. It is undefined if the operation has no such argument. */
export function findArgumentSchema(
  endpoint: Endpoint,
  name: string | undefined,
  schemas: Schemas,
): Schema | undefined {
  const [argument = "", ...members] = splitName(endpoint, name ?? "");
  const schema = members.reduce(
    (parent, key) => parent && own(getProperties(parent, schemas), key),
    own(endpoint.fields, argument)?.schema,
  );
  return schema && flatten(schema, schemas);
}

export const readArgument = ({ endpoint, values }: OperationCall, name: string | undefined): unknown =>
  name === undefined ? undefined : (valueAt(values, splitName(endpoint, name)) ?? undefined);

/** Returns the arguments that change when these paging arguments are set. An object keeps its other members. */
export function changeArguments(
  { endpoint, values }: OperationCall,
  settings: Values,
  schemas: Schemas,
): Values {
  const set = (parent: unknown, [key, ...rest]: string[], value: unknown): unknown => {
    if (key === undefined) return value;
    const { [key]: old, ...others } = isRecord(parent) ? parent : {};
    const changed = set(old, rest, value);
    return changed === undefined ? others : { ...others, [key]: changed };
  };
  const changes: Values = {};
  for (const [name, value] of Object.entries(settings)) {
    const [argument = "", ...members] = splitName(endpoint, name);
    const old = own(changes, argument) ?? own(values, argument);
    const types = listTypes(findArgumentSchema(endpoint, name, schemas) ?? {}, schemas);
    if (value !== undefined || old !== undefined)
      changes[argument] = set(old, members, value === undefined ? value : coerceType(value, types));
  }
  return changes;
}
