import type { Reference } from "../../plan/endpoint.js";
import type { InputParameter } from "../../plan/operation-registry.js";
import type { Identifier } from "../../plan/parents.js";
import { flatten, getItemSchema, getProperties, type Schema, type Schemas } from "../../plan/schema.js";
import { isRecord, own } from "../../text/json.js";
import type { ValuePath } from "../context/resolution.js";

/** A place in a call's inputs that holds one plain value or a list of them: an input, or a field within one. */
export interface Slot extends Identifier, Reference {
  /** Starts with the input's name. */
  path: ValuePath;
  value: unknown;
  schema: Schema;
  /** Where the request carries it. Absent for a workflow's own input. */
  in?: string;
  separator?: string;
}

export function listSlots(
  input: string,
  value: unknown,
  parameter: InputParameter,
  schemas: Schemas,
): Slot[] {
  const { field, schema, entity, key, search, required, exact } = parameter;
  const visit = (part: unknown, shape: Schema, path: ValuePath, name: string): Slot[] => {
    if (isRecord(part)) {
      const properties = getProperties(shape, schemas);
      return Object.entries(part).flatMap(([inner, item]) => {
        const property = own(properties, inner);
        // Free-form keys, as in `metadata`, are the caller's own data.
        return property ? visit(item, property, [...path, inner], inner) : [];
      });
    }
    if (Array.isArray(part) && part.some((item) => typeof item === "object" && item !== null)) {
      const items = getItemSchema(shape, schemas) ?? {};
      return part.flatMap((item, index) => visit(item, items, [...path, index], name));
    }
    const slot = { path, value: part, schema: shape, in: field?.in };
    if (path.length === 1) {
      const { name: apiName = input, resource, separator } = field ?? {};
      return [{ ...slot, name: apiName, resource, separator, entity, key, search, required }];
    }
    const marks = exact ? {} : flatten(shape, schemas);
    // The `id` in `project: { id }` is a project's.
    const whole =
      name === "id" ? `${path.findLast((step, at) => at < path.length - 1 && isNamed(step))}_id` : name;
    return [{ ...slot, name: whole, entity: marks.entity, key: marks.key }];
  };
  return visit(value, schema, [input], input);
}

const isNamed = (step: string | number): boolean => typeof step === "string" && step !== "data";

/** A copy of `value` with another value at `path`. */
export function replaceAt(value: unknown, [step, ...rest]: ValuePath, replacement: unknown): unknown {
  if (step === undefined) return replacement;
  if (Array.isArray(value))
    return value.with(Number(step), replaceAt(value[Number(step)], rest, replacement));
  const record = isRecord(value) ? value : {};
  return { ...record, [step]: replaceAt(own(record, String(step)), rest, replacement) };
}
