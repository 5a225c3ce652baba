import type { Values } from "../../plan/endpoint.js";
import { ExpressionError, render, type Scope } from "../../plan/expression.js";
import type { Step } from "../../plan/tool.js";
import { own, pickBy } from "../../text/json.js";
import { type Invocation, warn } from "../context/invocation.js";
import type { Outcome } from "../requests/run.js";
import type { StepCalls } from "./step-calls.js";

/** The outcome of finished steps. Its value is the route's `result`, or else the last step's value. */
export function buildOutcome(
  call: Invocation,
  steps: Step[],
  { exchanges, writes, merged }: StepCalls,
  scope: Scope & { steps: Values },
): Outcome {
  const last = steps.findLast(({ part }) => !part);
  const exchange = last && !last.forEach ? (exchanges.get(last.id) ?? merged?.before) : undefined;
  const parts = pickBy(Object.fromEntries(exchanges), (_, id) =>
    steps.some((step) => step.id === id && step.part),
  );
  const plain = { value: own(scope.steps, last?.id ?? ""), parts, writes, scope, merge: merged };
  const lead = writes.at(-1);
  if (call.route.result === undefined) {
    const data = exchange?.response.data;
    const isResponse = data === plain.value || (plain.value ?? data) === undefined;
    return {
      ...plain,
      source: isResponse ? exchange : undefined,
      lead: last?.result ? lead : (exchange ?? lead),
    };
  }
  try {
    const value = render(call.route.result, scope);
    const source = [...exchanges.values()].find(({ response }) => response.data === value);
    return { ...plain, value, source, lead: source ?? lead };
  } catch (error) {
    // The writes are made, so this must not read as a failure that could be tried again.
    if (!(error instanceof ExpressionError) || writes.length === 0) throw error;
    warn(call, error.message);
    return { ...plain, lead };
  }
}
