import { type JSONValue, TreeInterpreter } from "@jmespath-community/jmespath";
import { toComparable } from "./decimal.js";
import { addFunctions } from "./jmespath-functions.js";
import type { ExpressionNode } from "./jmespath-syntax.js";
import { isRecord, own } from "./json.js";

export { type ExpressionNode, parseExpression } from "./jmespath-syntax.js";

/** The key under which a scope holds the whole response, where `result` is only the list within it. */
export const ENVELOPE = "envelope of result";

/** The library exports an instance of its interpreter, but not the class. */
const LibraryInterpreter = TreeInterpreter.constructor as new () => typeof TreeInterpreter;

/** Evaluates JMESPath as the library does, except where that gives null, or fails, for what everyone writes. */
export class Interpreter extends LibraryInterpreter {
  private variables = new Map<string, JSONValue>();

  constructor() {
    super();
    addFunctions(this);
  }

  override visit(node: ExpressionNode, value: JSONValue): JSONValue {
    switch (node.type) {
      case "Field":
        return isRecord(value) ? (own(value, node.name) ?? null) : null;
      case "LetExpression":
        return this.visitLet(node, value);
      case "Variable":
        if (!this.variables.has(node.name)) throw new Error(`No let defines the variable $${node.name}.`);
        return this.variables.get(node.name) ?? null;
      case "Comparator":
        if (node.name === "EQ" || node.name === "NE") break;
        return compareOrder(node.name, this.visit(node.left, value), this.visit(node.right, value));
      case "Function":
        // A value that was left out has a length of 0.
        if (node.name !== "length") break;
        return this.runtime.callFunction(
          node.name,
          node.children.map((child) => this.visit(child, value) ?? []),
        ) as JSONValue;
      case "Subexpression": {
        // A list has no fields, so `result.total` reads the response that the list came in.
        const isResult = node.left.type === "Field" && node.left.name === "result";
        const envelope = isResult && isRecord(value) && own(value, ENVELOPE);
        if (envelope) return this.visit(node.right, envelope);
      }
    }
    return super.visit(node, value) as JSONValue;
  }

  /** The library's own `let` hides its variables from `&` expressions, and loses empty ones when it is nested. */
  private visitLet(node: Extract<ExpressionNode, { type: "LetExpression" }>, value: JSONValue): JSONValue {
    const outer = this.variables;
    const bound = node.bindings.map(
      ({ variable, reference }) => [variable, this.visit(reference, value)] as const,
    );
    this.variables = new Map([...outer, ...bound]);
    try {
      return this.visit(node.expression, value);
    } finally {
      this.variables = outer;
    }
  }
}

/** Orders numbers and decimal text by value, and other text, such as ISO dates, by its characters. */
export function compareOrder(operator: string, left: unknown, right: unknown): boolean | null {
  const numbers = toComparable(left, right);
  if (!numbers && (typeof left !== "string" || typeof right !== "string")) return null;
  const [a, b] = (numbers ?? [left, right]) as [number, number];
  return operator.startsWith("GT")
    ? a > b || (operator === "GTE" && a === b)
    : a < b || (operator === "LTE" && a === b);
}

const usual = new Interpreter();

export const isFunctionName = (name: string): boolean => usual.runtime.isRegistered(name);

export const search = (node: ExpressionNode, data: unknown, interpreter: Interpreter = usual): unknown =>
  interpreter.search(node, (data ?? null) as JSONValue);

/** JMESPath's truth: false, null, and an empty text, list or object are false. */
export function isTruthy(value: unknown): boolean {
  if (value === undefined || value === null) return false;
  return typeof value === "object" ? Object.keys(value).length > 0 : value !== false && value !== "";
}
