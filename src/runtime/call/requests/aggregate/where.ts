import type { JSONValue } from "@jmespath-community/jmespath";
import { Failure } from "../../../failure.js";
import { isSameNumber, toDecimal } from "../../../text/decimal.js";
import {
  compareOrder,
  type ExpressionNode,
  Interpreter,
  isTruthy,
  parseExpression,
  search,
} from "../../../text/jmespath.js";
import { splitTokens } from "../../../text/jmespath-syntax.js";
import { isRecord, stringifyShown } from "../../../text/json.js";
import { listed, nearest, shorten } from "../../../text/words.js";
import { type FieldAudit, invalidAggregation } from "./field-audit.js";

/** Parses a condition on one item. A name in double quotes that no item has as a key is taken as text. */
export function parseWhere(condition: string, items: unknown[] = []): ExpressionNode {
  const isKey = (quoted: string): boolean =>
    items.some((item) => isRecord(item) && Object.hasOwn(item, quoted.slice(1, -1)));
  const tokens = splitTokens(condition).map((token, index, all) => {
    const isOperand = /^([=!<>]?=|[<>,])$/.test(all[index - 1] ?? "") && !/^[.:[]/.test(all[index + 1] ?? "");
    return /^".*"$/s.test(token) && isOperand && !isKey(token)
      ? `\`${token.replaceAll("`", "\\u0060")}\``
      : token;
  });
  let node: ExpressionNode;
  try {
    node = parseExpression(tokens.join(" "));
  } catch (error) {
    throw invalidAggregation(
      "where",
      `${(error as Error).message}. Write JMESPath, as in a == 'x' && (b > 5 || !c).`,
    );
  }
  // `[?condition]` is how a filter on the whole list is written.
  const isListFilter = node.type === "FilterProjection" && node.left.type === "Identity";
  if (node.type === "Literal" && node.value !== true)
    throw invalidAggregation("where", "This is only a value. Write a condition, with no quotes around it.");
  return isListFilter && "condition" in node ? node.condition : node;
}

/** Keeps the items that meet a condition. `warnings` name the texts that it looked for and never met. */
export function filterItems(
  items: unknown[],
  condition: string,
  audit: FieldAudit,
): { kept: unknown[]; warnings: string[] } {
  const node = parseWhere(condition, items);
  const interpreter = new WhereInterpreter(audit);
  try {
    const kept = items.filter((item) => {
      interpreter.item = item;
      return isTruthy(search(node, item, interpreter));
    });
    return { kept, warnings: [...interpreter.comparisons.values()].flatMap(checkComparison) };
  } catch (error) {
    throw error instanceof Failure ? error : invalidAggregation("where", (error as Error).message);
  }
}

/** A literal in a condition, and the values that it was compared with. */
interface Comparison {
  literal: JSONValue;
  isOrder: boolean;
  values: Set<JSONValue>;
}

/** These are false, or null, for a field that is null, where JMESPath would fail. */
const NULL_TOLERANT = new Set(["contains", "starts_with", "ends_with", "lower", "upper"]);

/** Evaluates a condition, and records what its field names and literals meet. */
class WhereInterpreter extends Interpreter {
  item: unknown;
  readonly comparisons = new Map<ExpressionNode, Comparison>();

  constructor(private readonly audit: FieldAudit) {
    super();
  }

  override visit(node: ExpressionNode, value: JSONValue): JSONValue {
    if (node.type === "Field") {
      // The node of `&name` is copied for each item, so its name identifies it.
      this.audit.record(
        "expref" in node ? `&${node.name}` : node,
        "where",
        node.name,
        value,
        value === this.item,
      );
    } else if (node.type === "Comparator") {
      const [left, right] = alignDates(this.visit(node.left, value), this.visit(node.right, value));
      const isOrder = node.name !== "EQ" && node.name !== "NE";
      this.record(node.right, [left], isOrder);
      this.record(node.left, [right], isOrder);
      return isOrder ? compareOrder(node.name, left, right) : isEqual(left, right) === (node.name === "EQ");
    } else if (node.type === "Function" && NULL_TOLERANT.has(node.name)) {
      const [subject = null, ...rest] = node.children.map((child) => this.visit(child, value));
      if (subject === null) return rest.length > 0 ? false : null;
      if (node.name !== "contains" || !Array.isArray(subject) || !node.children[1])
        return this.runtime.callFunction(node.name, [subject, ...rest]) as JSONValue;
      this.record(node.children[1], subject, false);
      return subject.some((element) => isEqual(element, rest[0]));
    }
    return super.visit(node, value);
  }

  private record(node: ExpressionNode, values: JSONValue[], isOrder: boolean): void {
    if (node.type !== "Literal" || typeof node.value === "object") return;
    const comparison = this.comparisons.get(node) ?? { literal: node.value, isOrder, values: new Set() };
    for (const value of values) if (value !== null) comparison.values.add(value);
    this.comparisons.set(node, comparison);
  }
}

/** A number equals its decimal text, so `amount == 100` finds "100.00". */
const isEqual = (left: unknown, right: unknown): boolean =>
  typeof left === typeof right
    ? left === right || (typeof left === "object" && stringifyShown(left) === stringifyShown(right))
    : isSameNumber(left, right);

const ISO_DATE = /^\d{4}-\d\d-\d\d/;
const DAY_LENGTH = "2026-01-31".length;

/** Beside a plain day, a timestamp counts as its day. As text, `created <= '2026-01-31'` would leave that day out. */
function alignDates(left: JSONValue, right: JSONValue): [JSONValue, JSONValue] {
  if (typeof left !== "string" || typeof right !== "string" || !ISO_DATE.test(left) || !ISO_DATE.test(right))
    return [left, right];
  const isDay = Math.min(left.length, right.length) === DAY_LENGTH;
  return isDay ? [left.slice(0, DAY_LENGTH), right.slice(0, DAY_LENGTH)] : [left, right];
}

/** Throws for a comparison that could never be true, and warns of a text that no item has. */
function checkComparison({ literal, isOrder, values: distinct }: Comparison): string[] {
  const values = [...distinct];
  const [sample] = values;
  if (sample === undefined) return [];
  const isComparable = (value: JSONValue): boolean => {
    if (isOrder && typeof value === "string" && ISO_DATE.test(value))
      return typeof literal === "string" && /^\d{4}(-\d\d|$)/.test(literal);
    return (
      typeof value === typeof literal || (toDecimal(value) !== undefined && toDecimal(literal) !== undefined)
    );
  };
  const shown = (value: unknown): string => shorten(stringifyShown(value), 120);
  if (!values.some(isComparable)) {
    const remedy = Array.isArray(sample)
      ? "Search a list as in contains(list[].name, 'x')."
      : isRecord(sample)
        ? "Name one of its fields."
        : "Write a value of that form.";
    throw invalidAggregation(
      "where",
      `${shown(literal)} is compared with values such as ${shown(sample)}. ${remedy}`,
    );
  }
  if (
    isOrder ||
    typeof literal !== "string" ||
    literal === "" ||
    values.some((value) => isEqual(value, literal))
  )
    return [];
  const texts = values.filter((value) => typeof value !== "object").map(String);
  const met = listed([...new Set([...nearest(literal, texts), ...texts])].map(shown), "and", 6);
  return [
    `where never met ${shown(literal)}, only ${met}. The other arguments, and the API's defaults, filter first.`,
  ];
}
