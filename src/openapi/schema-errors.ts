import type { ErrorObject } from "ajv";
import { isRecord } from "../runtime/text/json.js";
import type { Version } from "./reading.js";

/** swagger-parser stops at 3.1, so 3.2 is checked as 3.1 with its additions let through. */
const LABELS = {
  "2.0": { swagger: "2.0" },
  "3.0": { openapi: "3.0.4" },
  "3.1": { openapi: "3.1.1" },
  "3.2": { openapi: "3.1.1" },
};

/** What swagger-parser finds against OpenAPI's own schema, without the noise. */
export async function schemaErrors(
  document: Record<string, unknown>,
  version: Version,
): Promise<ErrorObject[]> {
  const { default: SwaggerParser } = await import("@apidevtools/swagger-parser");
  // It would stop at an unquoted version, before it looked at anything else.
  const { openapi: _openapi, swagger: _swagger, info, ...rest } = document;
  const labelled = {
    paths: {},
    ...rest,
    ...LABELS[version],
    info: isRecord(info) && typeof info.version === "number" ? { ...info, version: `${info.version}` } : info,
  };
  try {
    // It follows no `$ref`: it would leave the spec's folder, and report a shared fault once for each use.
    await SwaggerParser.validate(labelled as never, {
      resolve: { external: false, file: false, http: false },
      dereference: { excludedPathMatcher: () => true },
      validate: { spec: false },
    });
    return [];
  } catch (error) {
    if (error instanceof Error && "details" in error) return telling(error.details as ErrorObject[]);
    throw error;
  }
}

/** A value that fits no branch of a choice fails each in its own way. What most branches agree on is the fault. */
function telling(errors: ErrorObject[]): ErrorObject[] {
  const isChoice = ({ keyword }: ErrorObject): boolean => keyword === "oneOf" || keyword === "anyOf";
  const choices = new Set(errors.filter(isChoice).map(({ instancePath }) => instancePath));
  const parentsOf = (path: string): string[] =>
    Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index)).reverse();
  const outer = new Set([...choices].flatMap(parentsOf));
  const byChoice = new Map<string | undefined, Map<string, ErrorObject[]>>();
  for (const error of errors) {
    const { instancePath, keyword, params } = error;
    if (isChoice(error) || keyword === "if" || params.missingProperty === "$ref") continue;
    const choice = [instancePath, ...parentsOf(instancePath)].find((path) => choices.has(path));
    if (choice !== undefined && outer.has(choice)) continue;
    const votes = byChoice.get(choice) ?? new Map<string, ErrorObject[]>();
    const fault = `${instancePath} ${keyword} ${params.missingProperty ?? params.additionalProperty ?? params.unevaluatedProperty}`;
    byChoice.set(choice, votes.set(fault, [...(votes.get(fault) ?? []), error]));
  }
  return [...byChoice].flatMap(([choice, votes]) => {
    const most = choice === undefined ? 0 : Math.max(...Array.from(votes.values(), ({ length }) => length));
    return [...votes.values()].flatMap((same) => (same.length >= most ? same.slice(0, 1) : []));
  });
}
