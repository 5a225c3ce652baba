import type { Requirement, SecurityScheme, Serialization } from "../runtime/plan/endpoint.js";
import type { Schema, Schemas } from "../runtime/plan/schema.js";

/** A spec of any version with its quirks resolved. Prose is raw: pass it through `prose`. */
export interface Api {
  title: string;
  description: string;
  /** The first server, variables at their defaults. A bare path, or "", where the spec names no host. */
  baseUrl: string;
  schemes: Record<string, SecurityScheme>;
  operations: Operation[];
  /** Every schema that a `$ref` names. */
  schemas: Schemas;
  tags: Record<string, string>;
}

export interface Operation {
  /** Unique: the `operationId`, or `GET /path` where that is missing or already taken. */
  id: string;
  /** Upper case. */
  method: string;
  /** As in the spec, so it may end in a literal `?query` or `#fragment`. */
  path: string;
  summary: string;
  description: string;
  tags: string[];
  deprecated: boolean;
  /** Set where the operation or its path has a server of its own. */
  baseUrl?: string;
  /** The path item's too. Every `{name}` in the path has one. */
  parameters: Parameter[];
  body?: RequestBody;
  responses: Response[];
  /** Alternatives, the document's default applied. Empty where none is needed. */
  security: Requirement[];
}

export interface Parameter extends Serialization {
  name: string;
  in: "path" | "query" | "header" | "cookie" | "querystring";
  required: boolean;
  /** Carries the parameter's own description, example and deprecation. */
  schema: Schema;
}

/** The one media type that a model can best supply: JSON, then form, multipart, text, binary. */
export interface RequestBody {
  mediaType: string;
  required: boolean;
  /** A file, here or in a property, is `{ type: "string", format: "binary" }`. */
  schema: Schema;
  encoding: Record<string, Serialization>;
}

export interface Response {
  /** "200", "4XX" or "default". */
  status: string;
  mediaTypes: string[];
  /** Of the JSON form where there is one. */
  schema?: Schema;
  example?: unknown;
  /** Lower case. */
  headers: string[];
  links: ResponseLink[];
}

export interface ResponseLink {
  /** An `Operation.id`. */
  operation: string;
  /** By the target's parameter name. */
  parameters: Record<string, LinkValue>;
  description: string;
}

export type LinkValue =
  | { from: "answer"; path: string[] }
  | { from: "header"; name: string }
  | { from: "request"; name: string }
  | { from: "constant"; value: unknown };
