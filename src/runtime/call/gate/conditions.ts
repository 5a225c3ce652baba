import type { JSONValue } from "@jmespath-community/jmespath";
import { ExpressionError, holds, render, type Scope } from "../../plan/expression.js";
import { toDecimal } from "../../text/decimal.js";
import { type ExpressionNode, Interpreter } from "../../text/jmespath.js";
import { valueAt } from "../../text/json.js";
import { Pending } from "../requests/run.js";

/** Thrown where an expression orders or computes with a value that is missing or not a number. */
class NotANumber extends Error {}

const ISO_DATE = /^\d{4}-\d\d-\d\d/;
const OF_NUMBERS = /^(sum|avg|abs|ceil|floor|to_number|max|min)$/;
const BY_NUMBER = /^(sum|max|min)_by$/;
const PROJECTION = /Projection$/;

const isDate = (value: unknown): boolean => typeof value === "string" && ISO_DATE.test(value);

function requireNumber(value: unknown): number {
  const number = toDecimal(value);
  if (number === undefined) throw new NotANumber();
  return number;
}

const literal = (value: unknown): ExpressionNode => ({ type: "Literal", value: value as JSONValue });

/** JMESPath gives null, and so false, for `null > 100`. In a guard that would let the call through unasked. */
class GuardInterpreter extends Interpreter {
  /** `batch` is the argument that holds many items, and their count. */
  constructor(private readonly batch?: { argument: string; size: number }) {
    super();
  }

  override visit(node: ExpressionNode, value: JSONValue): JSONValue {
    const visitNumber = (operand: ExpressionNode): ExpressionNode =>
      literal(requireNumber(this.visit(operand, value)));
    if (node.type === "Comparator" && node.name !== "EQ" && node.name !== "NE") {
      const [left, right] = [this.visit(node.left, value), this.visit(node.right, value)];
      if (!isDate(left) || !isDate(right)) [left, right].forEach(requireNumber);
      return super.visit({ ...node, left: literal(left), right: literal(right) }, value);
    }
    if (node.type === "Arithmetic") {
      const operands = { left: visitNumber(node.left), right: visitNumber(node.right) };
      return requireNumber(super.visit({ ...node, ...operands }, value));
    }
    if (node.type === "Unary") return super.visit({ ...node, operand: visitNumber(node.operand) }, value);
    if (node.type !== "Function" || !node.children[0]) return super.visit(node, value);

    const [first, second] = node.children;
    if (node.name === "length" && this.batch && isInput(first, this.batch.argument)) return this.batch.size;
    if (OF_NUMBERS.test(node.name))
      return super.visit({ ...node, children: [literal(this.visitNumbers(first, value))] }, value);
    if (BY_NUMBER.test(node.name) && second?.type === "ExpressionReference")
      this.visitNumbers({ type: "Projection", left: first, right: second.child }, value);
    return super.visit(node, value);
  }

  /** Evaluates to a number or a list of numbers. Dates pass as they are, since `max` and `min` can order them. */
  visitNumbers(node: ExpressionNode, value: JSONValue): unknown {
    // A projection drops the items that lack the field, so each is made to give false instead.
    const keepMissing = (one: ExpressionNode): ExpressionNode =>
      PROJECTION.test(one.type) && "right" in one
        ? ({ ...one, right: { type: "OrExpression", left: one.right, right: literal(false) } } as typeof one)
        : one;
    const found = this.visit(keepMissing(node), value);
    if (!Array.isArray(found)) return requireNumber(found);
    return found.every(isDate) ? found : found.map(requireNumber);
  }
}

const isInput = (node: ExpressionNode, name: string): boolean =>
  node.type === "Subexpression" &&
  valueAt(node.left, ["name"]) === "inputs" &&
  valueAt(node.right, ["name"]) === name;

/** Evaluates a whole expression as amounts, so that an item without its amount is noticed. */
class AmountInterpreter extends GuardInterpreter {
  override search(node: ExpressionNode, value: JSONValue): JSONValue {
    const sum: ExpressionNode = { type: "Function", name: "sum", children: [node] };
    if (PROJECTION.test(node.type)) super.search(sum, value);
    return super.search(node, value);
  }
}

function unlessUndecided<T>(evaluate: () => T, otherwise: T): T {
  try {
    return evaluate();
  } catch (error) {
    if ([Pending, NotANumber, ExpressionError].some((kind) => error instanceof kind)) return otherwise;
    throw error;
  }
}

/**
 * Whether a guard's condition holds in any of the scopes. A condition that cannot be decided holds.
 * Each scope has one item in the argument `many`, but the `length` of that argument is the number of items.
 */
export function guardHolds(condition: string | undefined, scopes: Scope[], many?: string): boolean {
  const interpreter = new GuardInterpreter(many ? { argument: many, size: scopes.length } : undefined);
  return scopes.some((scope) => unlessUndecided(() => holds(condition, scope, interpreter), true));
}

/** The value that a cap measures, or NaN if it cannot be decided. */
export const evaluateMeasure = (template: string, scope: Scope, isAmount: boolean): unknown =>
  unlessUndecided(
    () => render(template, scope, isAmount ? new AmountInterpreter() : new GuardInterpreter()),
    Number.NaN,
  );
