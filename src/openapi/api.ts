import type { Requirement, SecurityScheme, Serialization } from "../runtime/plan/endpoint.js";
import type { Schema, Schemas } from "../runtime/plan/schema.js";

/** A spec of any version, with its quirks resolved. Descriptions are raw HTML or Markdown: see `prose.ts`. */
export interface Api {
  title: string;
  description: string;
  /**
   * The first server's URL, with its variables at their defaults. It is a bare path, or "", if the spec names
   * no host.
   */
  baseUrl: string;
  schemes: Record<string, SecurityScheme>;
  operations: Operation[];
  /** Every schema that a `$ref` names. */
  schemas: Schemas;
  tags: Record<string, string>;
}

export interface Operation {
  /** The unique ID: the `operationId`, or `GET /path` where that is missing or already taken. */
  id: string;
  /** The HTTP method, in upper case. */
  method: string;
  /** The path as the spec writes it, so it may end in a literal `?query` or `#fragment`. */
  path: string;
  summary: string;
  description: string;
  tags: string[];
  deprecated: boolean;
  /** Set where the operation or its path has a server of its own. */
  baseUrl?: string;
  /** Includes the path item's parameters. Every `{name}` in the path has a parameter. */
  parameters: Parameter[];
  body?: RequestBody;
  responses: Response[];
  /** The alternative ways to authenticate, with the document's default applied. Empty if none is needed. */
  security: Requirement[];
}

export interface Parameter extends Serialization {
  name: string;
  in: "path" | "query" | "header" | "cookie" | "querystring";
  required: boolean;
  /** Carries the parameter's own description, example and deprecation. */
  schema: Schema;
}

/** A request body in the media type that a model can best supply: JSON, then form, multipart, text, binary. */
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
  /** The schema of the JSON media type, if there is one. */
  schema?: Schema;
  example?: unknown;
  /** The names of the declared headers, in lower case. */
  headers: string[];
  links: ResponseLink[];
}

export interface ResponseLink {
  /** An `Operation.id`. */
  operation: string;
  /** The values to pass, by the name of the target's parameter. */
  parameters: Record<string, LinkValue>;
  description: string;
}

export type LinkValue =
  | { from: "response"; path: string[] }
  | { from: "header"; name: string }
  | { from: "request"; name: string }
  | { from: "constant"; value: unknown };
