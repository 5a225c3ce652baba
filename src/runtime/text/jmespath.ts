import {
  compile,
  type JSONValue,
  register,
  TreeInterpreter,
  TYPE_ANY,
  TYPE_STRING,
} from "@jmespath-community/jmespath";
import { isRecord, mapValues } from "./json.js";

// JMESPath, except in four places where it would give null, or fail, for what everyone writes.

export type ExpressionNode = ReturnType<typeof compile>;

/** The key of a scope that holds the answer around `result`, where `result` is the list within it. */
export const ENVELOPE = "envelope of result";

/** `!inputs.all` negates the whole path, not `inputs`. */
function widenNot(node: ExpressionNode): ExpressionNode {
  if (node.type === "Flatten" && node.child.type === "NotExpression") {
    return { type: "NotExpression", child: { ...node, child: node.child.child } };
  }
  const isPath = /^(Subexpression|IndexExpression|\w*Projection)$/.test(node.type);
  if (!isPath || !("left" in node) || node.left.type !== "NotExpression") return node;
  return { type: "NotExpression", child: { ...node, left: node.left.child } };
}

/** `<` and `>` order text too, and so ISO dates. */
function orderText(node: ExpressionNode): ExpressionNode {
  if (node.type !== "Comparator" || node.name === "EQ" || node.name === "NE") return node;
  return {
    type: "Function",
    name: "ordered",
    children: [{ type: "Literal", value: node.name }, node.left, node.right],
  };
}

register(
  "ordered",
  ([order, left, right]) => {
    if (typeof left !== typeof right || (typeof left !== "number" && typeof left !== "string")) return null;
    const [a, b] = [left, right as typeof left];
    return { GT: a > b, GTE: a >= b, LT: a < b, LTE: a <= b }[order as "GT"];
  },
  [{ types: [TYPE_STRING] }, { types: [TYPE_ANY] }, { types: [TYPE_ANY] }],
);

/** What was left out has a length of 0. */
function countAbsent(node: ExpressionNode): ExpressionNode {
  if (node.type !== "Function" || node.name !== "length" || !node.children[0]) return node;
  const [counted, ...extra] = node.children;
  return {
    ...node,
    children: [
      { type: "Function", name: "not_null", children: [counted, { type: "Literal", value: [] }] },
      ...extra,
    ],
  };
}

/** A list has no fields, so `result.total` reads the answer that the list came in. */
function reachEnvelope(node: ExpressionNode): ExpressionNode {
  if (node.type !== "Subexpression" || node.left.type !== "Field" || node.left.name !== "result") return node;
  return {
    ...node,
    left: { type: "OrExpression", left: { type: "Field", name: ENVELOPE }, right: node.left },
  };
}

function rewritten(node: unknown, change: (node: ExpressionNode) => ExpressionNode): unknown {
  if (Array.isArray(node)) return node.map((child) => rewritten(child, change));
  if (!isRecord(node) || node.type === "Literal") return node;
  return change(mapValues(node, (child) => rewritten(child, change)) as unknown as ExpressionNode);
}

/** As its writer meant it, for checks at generate time. */
export const readExpression = (expression: string): ExpressionNode =>
  rewritten(compile(expression), widenNot) as ExpressionNode;

export const parseExpression = (expression: string): ExpressionNode =>
  rewritten(readExpression(expression), (node) =>
    orderText(countAbsent(reachEnvelope(node))),
  ) as ExpressionNode;

export const search = (syntax: ExpressionNode, data: unknown): unknown =>
  TreeInterpreter.search(syntax, (data ?? null) as JSONValue);
