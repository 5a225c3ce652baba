import { Failure } from "../../failure.js";
import { render, type Scope } from "../../plan/expression.js";
import type { Guard } from "../../plan/tool.js";
import { Pending } from "../requests/run.js";

type Cap = Extract<Guard, { kind: "cap" }>;

export function enforceCap(cap: Cap, scope: Scope): void {
  const { measure, label, max, ask } = cap;
  const size = measured(cap, scope);
  if (size <= max) return;
  const message = Number.isNaN(size)
    ? `The ${measure} of ${label} cannot be told, so its limit of ${max} cannot be kept.`
    : `The ${measure} of ${label} is ${size}, above the limit of ${max}.`;
  throw new Failure("business", message, {
    suggestion: `Do not split it to get round the limit. Ask ${ask ?? "the person who runs this server"}.`,
  });
}

/** NaN where it cannot be told, which fails the cap. */
function measured({ measure, of }: Cap, scope: Scope): number {
  let value: unknown;
  try {
    value = render(of, scope);
  } catch (error) {
    if (error instanceof Pending) return Number.NaN;
    throw error;
  }
  const isAbsent = value === undefined || value === null;
  if (measure === "count") {
    if (isAbsent || typeof value === "number") return Number(value ?? 0);
    return typeof value === "string" ? value.split(",").length : [value].flat().length;
  }
  // An amount that is left out often means "all of it".
  if (isAbsent) return Number.NaN;
  const amounts = [value]
    .flat()
    .map((one) => (typeof one === "object" || one === "" ? Number.NaN : Number(one)));
  return amounts.reduce((sum, amount) => sum + Math.abs(amount), 0);
}
