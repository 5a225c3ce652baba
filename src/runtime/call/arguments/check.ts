import { Failure, type FailureReport, type Issue } from "../../failure.js";
import type { Field, Values } from "../../plan/endpoint.js";
import type { InputParameter } from "../../plan/operation-registry.js";
import { flatten, listTypes, type Schema, type Schemas } from "../../plan/schema.js";
import { defined, own } from "../../text/json.js";
import { didYouMean, listed, nearest, shorten } from "../../text/words.js";
import { CONTROLS } from "../context/controls.js";
import { coerceType } from "./coerce.js";
import { isDate } from "./dates/period.js";
import { showSchema } from "./show-schema.js";
import { type Conformed, conform, conformNames, meansAbsent, type Violation } from "./validate.js";

export interface CheckedArguments {
  /** The coerced values, without the optional ones that were blank. */
  values: Values;
  issues: Issue[];
}

const MAX_ISSUES = 25;
const MAX_EXPECTED_LENGTH = 1500;

/** Checks named values against their parameters, and lists every problem. */
export function checkArguments(
  given: Values,
  parameters: Record<string, InputParameter>,
  schemas: Schemas,
): CheckedArguments {
  const values: Values = {};
  const violations: Violation[] = [];
  for (const name of Object.keys(given)) {
    const value = given[name];
    if (value === undefined) continue;
    const parameter = own(parameters, name);
    if (!parameter) {
      violations.push({ path: [name], problem: unknownArgument(name, parameters) });
      continue;
    }
    const result = conformArgument(readSeparated(value, parameter, schemas), parameter, schemas);
    if (meansAbsent(value, result) && !parameter.required) continue;
    values[name] = result.value;
    for (const violation of result.violations)
      violations.push({ ...violation, path: [name, ...violation.path] });
  }
  for (const name in parameters) {
    const parameter = parameters[name];
    if (parameter?.required && own(given, name) === undefined) {
      violations.push({ path: [name], problem: "Required, but missing.", schema: parameter.schema });
    }
  }
  const issues = violations.slice(0, MAX_ISSUES).map((violation) => toIssue(violation, schemas));
  if (violations.length > MAX_ISSUES) {
    issues.push({ argument: "…", problem: `${violations.length - MAX_ISSUES} more problems.` });
  }
  return { values, issues };
}

export function invalidArguments(issues: Issue[], details: Partial<FailureReport> = {}): Failure {
  const [only, second] = issues;
  const message =
    only && !second
      ? `${only.argument}: ${only.problem}`
      : `These arguments are wrong: ${listed(issues.map(({ argument }) => argument))}.`;
  return new Failure("validation", message, {
    suggestion: "Correct the call and send it again.",
    issues,
    ...details,
  });
}

/** The argument that an unknown name probably means: it may be a typo, or the API's own name for it. */
export function meantArgument(name: string, parameters: Record<string, InputParameter>): string | undefined {
  const byApiName = Object.entries(parameters).find(([, { field }]) => field?.name === name);
  return byApiName?.[0] ?? nearest(name, Object.keys(parameters), 1)[0];
}

function unknownArgument(name: string, parameters: Record<string, InputParameter>): string {
  const known = Object.keys(parameters);
  const meant = meantArgument(name, parameters);
  const fallback = known.length > 0 ? `Use ${listed(known, "or", 100)}.` : "This call takes none.";
  return `Unknown argument. ${didYouMean(meant ?? name, [...known, ...Object.keys(CONTROLS)], fallback)}`;
}

export const takesList = (schema: Schema, schemas: Schemas): boolean =>
  listTypes(schema, schemas).includes("array");

/** An argument with a separator takes a list or the joined text, whichever its schema is. */
function readSeparated(value: unknown, { schema, field }: InputParameter, schemas: Schemas): unknown {
  const separator = field?.separator;
  if (separator === undefined || value === null || value === "") return value;
  if (!takesList(schema, schemas)) return Array.isArray(value) ? value.join(separator) : value;
  const list = coerceType(value, ["array"]);
  if (Array.isArray(list)) return list;
  return typeof value === "string" ? value.split(separator).map((item) => item.trim()) : [value];
}

function conformArgument(
  value: unknown,
  { schema, entity, date, field, exact }: InputParameter,
  schemas: Schemas,
): Conformed {
  if (entity !== undefined) return conformNames(value, schema, schemas);
  if (!date || typeof value !== "string") return conform(dropHash(value, field), schema, schemas, !exact);
  if (isDate(value)) return { value, violations: [] };
  const asNumber = conform(value, schema, schemas);
  // A timestamp, or a word that the API's own enum allows.
  if (/^\d+(\.\d+)?$/.test(value) || flatten(schema, schemas).enum) return asNumber;
  const got = JSON.stringify(shorten(value, 60));
  const problem = `Must be an ISO date, or a period such as "7d", "yesterday" or "this week"; got ${got}.`;
  return { value, violations: [{ path: [], problem }] };
}

/** "#12" in a path is 12, also where the spec calls the ID text. */
const dropHash = (value: unknown, field?: Field): unknown =>
  field?.in === "path" && field.resource !== undefined && typeof value === "string"
    ? value.replace(/^#(?=\d+$)/, "")
    : value;

/** Writes a path as in `rules[0].text`. */
export const formatPath = (path: (string | number)[]): string =>
  path.map((key, at) => (typeof key === "number" ? `[${key}]` : at ? `.${key}` : key)).join("");

function toIssue({ path, problem, schema }: Violation, schemas: Schemas): Issue {
  const argument = formatPath(path);
  const expected = schema && showSchema(schema, schemas, MAX_EXPECTED_LENGTH);
  // The problem already lists a short enum whole, and a bare type.
  if (expected?.enum && expected.enum.length <= 50 && problem.startsWith("Must")) delete expected.enum;
  const saysMore = Object.keys(expected ?? {}).length > (problem.startsWith("Must") ? 1 : 0);
  return defined({ argument: shorten(argument, 200), problem, expected: saysMore ? expected : undefined });
}
