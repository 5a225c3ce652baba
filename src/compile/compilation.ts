import type { Path } from "../manifest/location.js";
import type { Manifest } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import type { Entity } from "../runtime/plan/plan.js";
import type { Diagnostics } from "./diagnostics.js";
import type { OperationNames } from "./operations.js";

/** What every part of the compiler works from. */
export interface Compilation {
  api: Api;
  manifest: Manifest;
  diagnostics: Diagnostics;
  names: OperationNames;
  /** The endpoints that are not excluded, by ID. Each pass replaces the ones that it changes. */
  endpoints: Map<string, Endpoint>;
  entities: Record<string, Entity>;
}

/** The endpoint that the manifest names at `path`. Where there is none, an error is reported. */
export function requireEndpoint(
  { names, diagnostics, endpoints }: Compilation,
  name: string,
  path: Path,
): Endpoint | undefined {
  const operation = names.require(name, path, diagnostics);
  const endpoint = operation && endpoints.get(operation.id);
  if (operation && !endpoint)
    diagnostics.error(path, `${operation.id} is excluded.`, "Take it out of `exclude`, or out of here.");
  return endpoint;
}

/** A manifest may call an argument by the name that the model sees, or by the API's name for it. */
export function findArgument({ fields }: Pick<Endpoint, "fields">, name: string): string | undefined {
  return Object.hasOwn(fields, name)
    ? name
    : Object.keys(fields).find((argument) => fields[argument]?.name === name);
}

export function requireArgument(
  { diagnostics }: Compilation,
  endpoint: Endpoint,
  name: string,
  path: Path,
  part?: "key",
): string | undefined {
  const argument = findArgument(endpoint, name);
  if (argument === undefined)
    diagnostics.unknown(path, `${endpoint.id} has no argument`, name, Object.keys(endpoint.fields), part);
  return argument;
}
