import type { Credential, Endpoint, ErrorWording, Values } from "./endpoint.js";
import type { Schema, Schemas } from "./schema.js";
import type { Template, Tool } from "./tool.js";

/** Everything that was decided at generate time, as plain data. */
export interface Plan {
  name: string;
  /** The start of every variable's name: `COMMUNITY` in `COMMUNITY_BASE_URL`. */
  prefix: string;
  instructions: string;
  baseUrl: string;
  /** By scheme name. */
  credentials: Record<string, Credential>;
  /** The manifest's values for settings; the environment wins over them. */
  settings: Record<string, string | number | boolean>;
  tools: Tool[];
  /** The operations that listed tools and entities call. */
  endpoints: Endpoint[];
  /** The schemas that `tools` and `endpoints` refer to. */
  schemas: Schemas;
  entities: Record<string, Entity>;
  /** The manifest's default for each argument of its top-level `arguments`. A variable can replace one. */
  defaults?: Values;
  toolsets: Record<string, string[]>;
  prompts: Prompt[];
  resources: McpResource[];
  errors: ErrorWording[];
  /** Present if the server has the catalog's tools or a handler, since both can call any operation. */
  catalog?: Catalog;
}

export interface Catalog {
  /** The operations that `Plan.endpoints` lacks. */
  endpoints: Endpoint[];
  /** The schemas that `Plan.schemas` lacks. */
  schemas: Schemas;
  docs: OperationDocs;
  restrictions: Restriction[];
}

/** What only search and signatures need, for the operations in both lists. */
export interface OperationDocs {
  /** By operation ID. */
  operations: Record<string, OperationDoc>;
  /** The schemas that responses refer to, with only what a TypeScript type shows. */
  schemas: Schemas;
}

export interface OperationDoc {
  /** The start of the spec's description. */
  description?: string;
  tags?: string[];
  deprecated?: boolean;
  response?: Schema;
}

/** An operation that only `tool` may run; with `arguments`, only those are withheld. */
export interface Restriction {
  operation: string;
  /** Absent where the manifest itself closes the operation to the catalog. */
  tool?: string;
  arguments?: string[];
}

/** A resource that can be given by name in place of its ID. */
export interface Entity {
  /** The operation that lists or searches them. */
  search: string;
  /** Its argument that takes the name. */
  query?: string;
  with?: Values;
  /** The dotted path to each item's ID. */
  id: string;
  /** Each is a dotted path, or a template of them such as `{first_name} {last_name}`. */
  labels: string[];
  /** The operation that reads the record which "me" names. */
  me?: string;
  /** The operation that reads one record, and its argument that takes the record's field `key`. */
  get?: { operation: string; argument: string; key: string };
}

export interface Prompt {
  name: string;
  description: string;
  arguments: { name: string; description?: string; required?: boolean }[];
  text: string;
}

export interface McpResource {
  name: string;
  description: string;
  /** Each `{name}` in it becomes that argument of the tool. */
  uri: string;
  tool: string;
  arguments?: Record<string, Template>;
}
