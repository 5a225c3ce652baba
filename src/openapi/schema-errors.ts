import type { ErrorObject } from "ajv";
import { isRecord } from "../runtime/text/json.js";
import type { SpecVersion } from "./read-context.js";

/** swagger-parser knows versions up to 3.1, so 3.2 is checked as 3.1 and the caller ignores its additions. */
const LABELS = {
  "2.0": { swagger: "2.0" },
  "3.0": { openapi: "3.0.4" },
  "3.1": { openapi: "3.1.1" },
  "3.2": { openapi: "3.1.1" },
};

/** Validates a document against OpenAPI's own JSON Schema, and keeps only the relevant errors. */
export async function findSchemaErrors(
  document: Record<string, unknown>,
  version: SpecVersion,
): Promise<ErrorObject[]> {
  const { default: SwaggerParser } = await import("@apidevtools/swagger-parser");
  // The version fields are normalized, since the validator stops at an unquoted version and checks nothing
  // else.
  const { openapi: _openapi, swagger: _swagger, info, ...rest } = document;
  const labelled = {
    paths: {},
    ...rest,
    ...LABELS[version],
    info: isRecord(info) && typeof info.version === "number" ? { ...info, version: `${info.version}` } : info,
  };
  try {
    // `$ref`s are not followed: the validator could leave the spec's folder, and would report a shared fault
    // once for each use.
    await SwaggerParser.validate(labelled as never, {
      resolve: { external: false, file: false, http: false },
      dereference: { excludedPathMatcher: () => true },
      validate: { spec: false },
    });
    return [];
  } catch (error) {
    if (error instanceof Error && "details" in error) return keepRelevant(error.details as ErrorObject[]);
    throw error;
  }
}

/**
 * A value that fits no branch of a `oneOf` gets errors from every branch. This keeps the error that most
 * branches agree on.
 */
function keepRelevant(errors: ErrorObject[]): ErrorObject[] {
  const isChoice = ({ keyword }: ErrorObject): boolean => keyword === "oneOf" || keyword === "anyOf";
  const choices = new Set(errors.filter(isChoice).map(({ instancePath }) => instancePath));
  const listParents = (path: string): string[] =>
    Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index)).reverse();
  const outer = new Set([...choices].flatMap(listParents));
  const byChoice = new Map<string | undefined, Map<string, ErrorObject[]>>();
  for (const error of errors) {
    const { instancePath, keyword, params } = error;
    if (isChoice(error) || keyword === "if" || params.missingProperty === "$ref") continue;
    const choice = [instancePath, ...listParents(instancePath)].find((path) => choices.has(path));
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
