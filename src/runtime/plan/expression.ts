import { type Interpreter, isTruthy, parseExpression, search } from "../text/jmespath.js";
import { defined, isRecord, mapValues, own, stringifyShown } from "../text/json.js";
import { findBoundInput } from "./route.js";
import type { Template } from "./tool.js";

/** The values that an expression can read, by name: `inputs`, `steps`, `item` and so on. */
export type Scope = Record<string, unknown>;

export class ExpressionError extends Error {}

export type Piece = string | { expression: string };

const TOKEN = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`|[{}]/gs;

/** Splits text at its `${{ … }}`. Braces and quotes within an expression do not close it. */
export function splitTemplate(text: string): Piece[] {
  const open = text.indexOf("${{");
  if (open < 0) return text ? [text] : [];
  const rest = text.slice(open + 3);
  let depth = 0;
  for (const { 0: token, index } of rest.matchAll(TOKEN)) {
    if (depth === 0 && rest.startsWith("}}", index)) {
      const expression = rest.slice(0, index).trim();
      return [...splitTemplate(text.slice(0, open)), { expression }, ...splitTemplate(rest.slice(index + 2))];
    }
    depth += token === "{" ? 1 : token === "}" ? -1 : 0;
  }
  throw new ExpressionError("${{ is never closed by }}");
}

type Evaluator = (scope: Scope, interpreter?: Interpreter) => unknown;

/** A cache of compiled templates. Its keys come only from the manifest, so it cannot grow without limit. */
const compiled = new Map<string, Evaluator>();

function compileText(text: string): Evaluator {
  const input = findBoundInput(text);
  // An input is read directly, since JMESPath cannot tell an explicit null from an input that was left out.
  if (input !== undefined) return (scope) => own(scope.inputs as Scope, input);
  const evaluators = (pieces: Piece[]): Evaluator[] =>
    pieces.map((piece) => (typeof piece === "string" ? () => piece : compileEvaluator(piece.expression)));
  const [only, ...others] = evaluators(splitTemplate(text.trim()));
  if (only && others.length === 0) return (scope, interpreter) => only(scope, interpreter) ?? undefined;
  const all = evaluators(splitTemplate(text));
  return (scope, interpreter) => all.map((piece) => asText(piece(scope, interpreter))).join("");
}

function compileEvaluator(expression: string): Evaluator {
  const syntax = parseExpression(expression);
  return (scope, interpreter) => {
    try {
      return search(syntax, scope, interpreter);
    } catch (error) {
      // An error of another class was thrown by the scope to stop the expression, so it passes through.
      if (Object.getPrototypeOf(error) !== Error.prototype && !(error instanceof TypeError)) throw error;
      throw new ExpressionError(
        `The manifest's expression "${expression}" failed: ${(error as Error).message}`,
      );
    }
  };
}

/**
 * Fills in a template. A text that is one expression keeps that expression's type, and a key whose expression
 * is null is left out.
 */
export function render(template: Template, scope: Scope, interpreter?: Interpreter): unknown {
  if (typeof template === "string") {
    if (!template.includes("${{")) return template;
    const evaluate = compiled.get(template) ?? compileText(template);
    compiled.set(template, evaluate);
    return evaluate(scope, interpreter);
  }
  if (Array.isArray(template))
    return template.map((item) => render(item, scope, interpreter)).filter(isPresent);
  if (!isRecord(template)) return template;
  return defined(mapValues(template, (value) => render(value, scope, interpreter)));
}

const isPresent = (value: unknown): boolean => value !== undefined;

export const renderText = (template: string, scope: Scope): string => asText(render(template, scope));

function asText(value: unknown): string {
  if (value === undefined || value === null) return "";
  return typeof value === "object" ? stringifyShown(value) : String(value);
}

/** Evaluates a condition. A missing condition holds. */
export const holds = (condition: string | undefined, scope: Scope, interpreter?: Interpreter): boolean =>
  condition === undefined || isTruthy(render(condition, scope, interpreter));
