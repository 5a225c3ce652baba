import type { Path } from "../manifest/location.js";
import type { Api, Operation } from "../openapi/api.js";
import { didYouMean, nearest } from "../runtime/text/words.js";
import type { Diagnostics } from "./diagnostics.js";

const formatRoute = ({ method, path }: Operation): string => `${method} ${path}`;

/** `get /spaces/{space_id}/` and `GET /spaces/{id}` name the same operation. */
const looseRoute = (name: string): string =>
  name
    .replace(/^\S+\s+/, (method) => `${method.trim().toUpperCase()} `)
    .replace(/\{[^}]*\}/g, "{}")
    .replace(/(?<=[^ ])\/$/, "");

/** Finds an operation by any name that a manifest may give it. */
export class OperationNames {
  private readonly byId: Map<string, Operation>;

  constructor(private readonly api: Api) {
    this.byId = new Map(api.operations.map((operation) => [operation.id, operation]));
  }

  find(name: string): Operation | undefined {
    const { operations } = this.api;
    const loose = looseRoute(name);
    return (
      this.byId.get(name) ??
      operations.find((operation) => formatRoute(operation) === name) ??
      operations.find((operation) => looseRoute(formatRoute(operation)) === loose)
    );
  }

  require(name: string, path: Path, diagnostics: Diagnostics, part?: "key"): Operation | undefined {
    const operation = this.find(name);
    if (operation) return operation;
    const remedy = didYouMean(
      name,
      this.candidates(name),
      "Give an operationId, or a method and path such as GET /items/{id}.",
    );
    diagnostics.error(path, `the spec has no operation ${JSON.stringify(name)}.`, remedy, part);
    return undefined;
  }

  candidates(name: string): string[] {
    return /^\w+\s+\//.test(name) ? this.api.operations.map(formatRoute) : [...this.byId.keys()];
  }
}

/** Operation ID → why. As in .gitignore, the last pattern that matches decides, and `!` keeps. */
export function findExclusions(
  api: Api,
  patterns: string[],
  names: OperationNames,
  diagnostics: Diagnostics,
): Map<string, string> {
  const excluded = new Map<string, string>();
  for (const [index, entry] of patterns.entries()) {
    const pattern = entry.replace(/^!\s*/, "");
    const path = ["exclude", index];
    const glob = new RegExp(
      `^${pattern
        .split("*")
        .map((part) => part.replace(/[.+?^${}()|[\]\\]/g, "\\$&"))
        .join(".*")}$`,
      "s",
    );
    const matched = pattern.includes("*")
      ? api.operations.filter((operation) => glob.test(operation.id) || glob.test(formatRoute(operation)))
      : [names.require(pattern, path, diagnostics) ?? []].flat();
    if (matched.length === 0 && pattern.includes("*")) {
      const [near] = nearest(pattern, names.candidates(pattern), 1);
      diagnostics.warn(
        path,
        `${JSON.stringify(pattern)} matches no operation.`,
        near ? `The nearest is "${near}".` : "Remove it.",
      );
    }
    for (const { id } of matched) {
      if (entry.startsWith("!")) excluded.delete(id);
      else excluded.set(id, "named in exclude");
    }
  }
  return excluded;
}
