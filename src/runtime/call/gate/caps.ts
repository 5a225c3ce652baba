import { Failure } from "../../failure.js";
import type { Scope } from "../../plan/expression.js";
import type { Guard } from "../../plan/tool.js";
import { toDecimal } from "../../text/decimal.js";
import type { Invocation } from "../context/invocation.js";
import { evaluateMeasure } from "./conditions.js";

type Cap = Extract<Guard, { kind: "cap" }>;

export function enforceCaps({ tool, route }: Invocation, scopes: Scope[]): void {
  for (const cap of tool.guards ?? []) {
    if (cap.kind !== "cap") continue;
    const { measure, label, max, ask } = cap;
    const size = measureCall(cap, scopes, route.many);
    if (size <= max) continue;
    const message = Number.isNaN(size)
      ? `The ${measure} of ${label} cannot be told, so its limit of ${max} cannot be kept.`
      : `The ${measure} of ${label} is ${size}, above the limit of ${max}.`;
    throw new Failure("business", message, {
      suggestion: `Do not split it to get round the limit. Ask ${ask ?? "the person who runs this server"}.`,
    });
  }
}

/** Returns NaN, which fails the cap, if the size cannot be told. The amounts of many items add up. */
function measureCall({ measure, of, label }: Cap, scopes: Scope[], many?: string): number {
  if (measure === "count" && label === many) return scopes.length;
  const values = scopes.map((scope) => evaluateMeasure(of, scope, measure === "amount"));
  if (measure === "count") return values.reduce<number>((most, value) => Math.max(most, count(value)), 0);
  // An amount that is left out often means "all of it", so it is not taken as 0.
  return values.flat().reduce<number>((sum, amount) => sum + Math.abs(toDecimal(amount) ?? Number.NaN), 0);
}

function count(value: unknown): number {
  if (value === undefined || value === null || typeof value === "number") return value ?? 0;
  return typeof value === "string" ? value.split(",").length : [value].flat().length;
}
