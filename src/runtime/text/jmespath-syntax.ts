import { compile } from "@jmespath-community/jmespath";
import { isRecord, mapValues } from "./json.js";

// The library parses. This file rewrites what people commonly write, but it rejects or misreads.

export type ExpressionNode = ReturnType<typeof compile>;

const TOKEN =
  /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`|\$?[A-Za-z_]\w*|\d+(?:\.\d+)?|\[\?|[=!<>]=|&&|\|\||\/\/|\S/gs;

/** Splits an expression into its tokens, without the white space. */
export const splitTokens = (expression: string): string[] => expression.match(TOKEN) ?? [];

/** Parses an expression. Throws for a syntax error. */
export function parseExpression(expression: string): ExpressionNode {
  const tokens = splitTokens(expression).reverse();
  const parts = rewriteUntilClosed(tokens);
  // A bracket that closes nothing is left for the parser to report.
  const standard = [...parts, ...tokens.reverse()].join(" ");
  return mapNodes(compile(standard, { enable_legacy_literals: true }), widenNot) as ExpressionNode;
}

/** Takes tokens off a stack, up to a closing bracket, and returns them as JMESPath that the library reads. */
function rewriteUntilClosed(tokens: string[]): string[] {
  const parts: string[] = [];
  let openTernaries = 0;
  while (tokens.length > 0 && !/^[)\]}]$/.test(tokens.at(-1) ?? "")) {
    const token = tokens.pop() ?? "";
    const previous = parts.at(-1) ?? "";
    if (/^([({[]|\[\?)$/.test(token)) parts.push(rewriteBrackets(token, previous, tokens));
    else if (token === "?" || (token === ":" && openTernaries > 0)) {
      // The parser does not end a slice or a filter at a ternary's colon, so the first branch gets parentheses.
      parts.push(token === "?" ? "? (" : ") :");
      openTernaries += token === "?" ? 1 : -1;
    } else parts.push(rewriteToken(token, previous));
  }
  return parts;
}

function rewriteToken(token: string, previous: string): string {
  if (/^['"`]$/.test(token)) throw new Error(`Syntax error: the quote ${token} is never closed`);
  // A response holds an integer beyond 2^53 as text, and a number would lose its digits.
  const digits = /^`?\s*(-?\d+)\s*`?$/.exec(token)?.[1];
  if (digits && !Number.isSafeInteger(Number(digits))) return `'${digits}'`;
  if (/^\d/.test(token)) return `\`${Number(token)}\``;
  if (/^(true|false|null)$/.test(token) && /^[=!]=$/.test(previous)) return `\`${token}\``;
  // The parser would read `a = b` as a binding, which is always true.
  return token === "=" && !/^\$\w/.test(previous) ? "==" : token;
}

function rewriteBrackets(opening: string, previous: string, tokens: string[]): string {
  const parts = rewriteUntilClosed(tokens);
  const closing = tokens.pop() ?? "";
  const isList = opening === "[" && closing === "]";
  if (isList && parts.every((part) => /^(`\d+`|[-:])$/.test(part)) && previous !== ".")
    return `[${parts.join("").replaceAll("`", "")}]`;
  if (!isList || !parts.includes(":")) return `${opening} ${parts.join(" ")} ${closing}`;

  // A slice with a computed bound, as in `list[:inputs.count]`, becomes a call of slice().
  const bounds: string[][] = [[]];
  for (const part of parts) {
    if (part === ":") bounds.push([]);
    else bounds.at(-1)?.push(part);
  }
  const rooted = bounds.map((bound) => {
    const text = bound.join(" ") || "`null`";
    return splitTokens(text).includes("@") ? text : `$ | ${text}`;
  });
  const followsValue = /[\w"'`@$)\]}]$/.test(previous) && previous !== "in";
  const isProjected = /^[.[]/.test(tokens.at(-1) ?? "");
  return `${followsValue ? "." : ""}slice(@, ${rooted.join(", ")})${isProjected ? "[*]" : ""}`;
}

/** Makes `!inputs.all` negate the whole path. The library would negate `inputs`. */
function widenNot(node: ExpressionNode): ExpressionNode {
  if (node.type === "Flatten" && node.child.type === "NotExpression")
    return { type: "NotExpression", child: widenNot({ ...node, child: node.child.child }) };
  const isPath = /^(Subexpression|IndexExpression|\w*Projection)$/.test(node.type);
  if (!isPath || !("left" in node) || node.left.type !== "NotExpression") return node;
  return { type: "NotExpression", child: widenNot({ ...node, left: node.left.child }) };
}

function mapNodes(node: unknown, change: (node: ExpressionNode) => ExpressionNode): unknown {
  if (Array.isArray(node)) return node.map((child) => mapNodes(child, change));
  if (!isRecord(node) || node.type === "Literal") return node;
  return change(mapValues(node, (child) => mapNodes(child, change)) as unknown as ExpressionNode);
}
