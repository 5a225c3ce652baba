import { Failure, type Issue } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { parseExpression } from "../../text/jmespath.js";
import { isRecord, mapValues, pickBy } from "../../text/json.js";
import { CONTROLS, type Controls } from "../context/controls.js";
import { checkArguments, invalidArguments } from "./check.js";
import { coerceType } from "./coerce.js";

const PARAMETERS = mapValues(CONTROLS, (schema) => ({ schema }));

const isControl = (name: string): boolean => Object.hasOwn(CONTROLS, name);

/** Separates the controls, such as `dry_run`, from the tool's own arguments. */
export function splitControls(input: unknown): { values: Values; controls: Controls } {
  const all = coerceType(input ?? {}, ["object"]);
  if (!isRecord(all)) throw new Failure("validation", "The arguments must be a JSON object.");
  if (!Object.keys(all).some(isControl)) return { values: all, controls: {} };

  const given = pickBy(all, (value, name) => isControl(name) && value !== "");
  // `confirm: true` is a guess at a token. It gets the preview that a call without one gets.
  if (typeof given.confirm === "boolean") delete given.confirm;
  const { values, issues } = checkArguments(given, PARAMETERS, {});
  const controls: Controls = values;
  const problems = issues.length > 0 ? issues : filterIssues(controls.response_filter);
  if (problems.length > 0) throw invalidArguments(problems);
  return { values: pickBy(all, (_, name) => !isControl(name)), controls };
}

function filterIssues(filter: string | undefined): Issue[] {
  try {
    if (filter !== undefined) parseExpression(filter);
    return [];
  } catch (error) {
    const problem = `Must be JMESPath, such as [].{id: id, name: name}. ${(error as Error).message}`;
    return [{ argument: "response_filter", problem }];
  }
}
