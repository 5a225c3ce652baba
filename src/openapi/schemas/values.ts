import type { Schema } from "../../runtime/schema.js";
import { flagOf } from "../node.js";

/**
 * An enum value, default or example in its schema's type, where it was plainly meant so: `200` for
 * a string, `"10"` for an integer. An integer beyond 2^53 stays text.
 */
export function asTypeOf({ type }: Schema, value: unknown): unknown {
  const types = [type ?? []].flat().filter((one) => one !== "null");
  if (types.length !== 1) return value;
  const [wanted] = types;
  if (wanted === "string")
    return typeof value === "number" || typeof value === "boolean" ? `${value}` : value;
  if (wanted === "boolean") return flagOf(value) ?? value;
  if ((wanted !== "integer" && wanted !== "number") || typeof value !== "string") return value;
  return /^-?\d+(?:\.\d+)?$/.test(value) && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER
    ? Number(value)
    : value;
}
