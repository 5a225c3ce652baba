import type { Place } from "../../problem.js";
import { LIMITS, MEGABYTE } from "./limits.js";
import { refuse } from "./refuse.js";
import type { KeyPath } from "./source.js";

/**
 * The size charged for each value on top of its text, so that a flood of empty values also reaches the limit.
 */
const VALUE_SIZE = 8;

/**
 * Checks a parsed file against the size and depth limits, so that later code can safely recurse through it.
 * Returns its references to other files.
 */
export function checkLimitsAndListRefs(
  root: unknown,
  textLength: number,
  locate: (path: KeyPath) => Place,
): string[] {
  const outsideRefs = new Set<string>();
  const path: (string | number)[] = [];
  let room = textLength * LIMITS.aliasFactor + LIMITS.aliasMegabytes * MEGABYTE;

  function visit(value: unknown, key: string | number): void {
    room -=
      VALUE_SIZE +
      (typeof key === "string" ? key.length : 0) +
      (typeof value === "string" ? value.length : 0);
    if (room < 0) {
      const limit = `${LIMITS.aliasFactor} times its size plus ${LIMITS.aliasMegabytes} MB`;
      refuse(
        locate(path),
        `aliases or copies expand this file past the limit of ${limit}.`,
        "Use $ref instead.",
      );
    }
    if (typeof value === "string") {
      // A discriminator's mapping holds references too.
      const isRef = key === "$ref" || (path.at(-1) === "mapping" && /[./]/.test(value));
      if (isRef && !value.startsWith("#")) outsideRefs.add(value);
    } else if (typeof value === "object" && value !== null) {
      path.push(key);
      visitChildren(value);
      path.pop();
    }
  }

  function visitChildren(parent: object): void {
    if (path.length >= LIMITS.depth) {
      const message = `this nests deeper than the limit of ${LIMITS.depth} levels, or is a YAML alias inside itself.`;
      refuse(locate(path), message, "Flatten it with $ref.");
    }
    if (Array.isArray(parent)) parent.forEach(visit);
    else for (const key in parent) visit((parent as Record<string, unknown>)[key], key);
  }

  if (typeof root === "object" && root !== null) visitChildren(root);
  return [...outsideRefs];
}
