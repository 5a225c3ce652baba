import type { DateFormat, Schema } from "./schema.js";

export const RISKS = ["read", "write", "destructive"] as const;
export type Risk = (typeof RISKS)[number];

export const exceeds = (risk: Risk, limit: Risk): boolean => RISKS.indexOf(risk) > RISKS.indexOf(limit);

export const highestRisk = (risks: Risk[]): Risk =>
  risks.reduce((highest, risk) => (exceeds(risk, highest) ? risk : highest), "read");

/** The lowest risk that a tool may have and still call the operation. Its guards follow `risk` all the same. */
export const lowestRisk = ({ risk, apparentRisk = risk }: Pick<Endpoint, "risk" | "apparentRisk">): Risk =>
  exceeds(risk, apparentRisk) ? apparentRisk : risk;

/** Whether it appears to be a plain write, and is destructive only because it cannot be undone. */
export const isIrreversibleWrite = ({
  risk,
  apparentRisk,
}: Pick<Endpoint, "risk" | "apparentRisk">): boolean => risk === "destructive" && apparentRisk === "write";

/** What an operation does to its resource. `act` is any other change, such as merge or publish. */
export type Role = "list" | "get" | "create" | "update" | "delete" | "act";

/** Values by argument name. An integer beyond 2^53 is a bigint. */
export type Values = Record<string, unknown>;

/** One operation of the API, with all that is needed to call it and to read its response. */
export interface Endpoint {
  id: string;
  method: string;
  path: string;
  /** One plain sentence. */
  summary: string;
  risk: Risk;
  /**
   * The risk that its method and verb suggest, where that is not its risk. A rollback appears to be a plain write,
   * and so does `GET /expenses/tag`. A tool of the apparent risk takes the operation too.
   */
  apparentRisk?: Risk;
  role: Role;
  /** What it returns or acts on: a singular noun in lower-case words, such as "pull request". */
  resource: string;
  baseUrl?: string;
  /** By argument name. */
  fields: Record<string, Field>;
  body?: Body;
  /** The media types of its successful responses. */
  responseTypes?: string[];
  security?: Requirement[];
  /** The path to the list in its response. It is empty where the response is the list. */
  items?: string[];
  paging?: Paging;
  /** The resources that its response is about, for hints. */
  returns?: ReturnedResource[];
  /** The spec's own links from it. */
  links?: Link[];
  isDeprecated?: boolean;
  /** True for a write that has no further effect when it is sent twice. */
  repeatable?: boolean;
  /** The header for an idempotency key, which the server supplies. */
  idempotencyHeader?: string;
  /** True where a related write takes `If-Match`, so that the model needs the ETag of this response. */
  showsEtag?: boolean;
  /** The read that names what this write affects, from the same path values. */
  subject?: string;
  /** The field of this write's response by which operations address the record, where that is not `id`. */
  idKey?: string;
  cacheSeconds?: number;
  errors?: ErrorWording[];
}

/** How a value is written out. An absent key has OpenAPI's default for the parameter's location. */
export interface Serialization {
  style?:
    | "simple"
    | "label"
    | "matrix"
    | "form"
    | "cookie"
    | "spaceDelimited"
    | "pipeDelimited"
    | "tabDelimited"
    | "deepObject";
  explode?: boolean;
  allowReserved?: boolean;
  /** True for a catch-all path parameter, whose slashes separate segments and are not encoded. */
  isMultiSegment?: boolean;
  /** Set where the value is sent as a document of this type, in place of a style. */
  mediaType?: string;
}

/** Says that a value may be given as a name. */
export interface Reference {
  /** The entity whose names it takes. */
  entity?: string;
  /** The field of the record that is sent, where that is not the entity's `id`. */
  key?: string;
  /** The list in which names are looked up, where that is not the entity's `search`. */
  search?: string;
}

export interface Field extends Serialization, Reference {
  /** `body` is one property of the body; `payload` is the body itself, which `body` fields add to. */
  in: "path" | "query" | "querystring" | "header" | "cookie" | "body" | "payload";
  /** The API's name for it. */
  name: string;
  schema: Schema;
  required?: boolean;
  /** The resource whose ID, or list of IDs, it holds. */
  resource?: string;
  /** The property of that resource which holds the value, such as `number` for `{issue_number}`. */
  property?: string;
  date?: DateFormat;
  /** A list is sent as one text, with this between its items. */
  separator?: string;
  /** The value that the manifest's top-level `arguments` fix. A caller cannot give another. */
  fixed?: unknown;
  /** The key in `Plan.defaults` of the value that is sent where a caller gives none. */
  defaultName?: string;
}

export interface Body {
  mediaType: string;
  required?: boolean;
  /** Sets of arguments, of which at least one must be given whole. */
  anyOf?: string[][];
  /** The root element, where the body is XML. */
  xml?: Schema["xml"];
}

export interface Paging {
  /** `single` is a list whose size can be limited, but that has no next page. */
  style: "page" | "offset" | "cursor" | "lastId" | "link" | "single";
  /** The argument that chooses a page. A member of an object argument is dotted, as in `pageable.page`. */
  argument?: string;
  /** The number of the first page, or the offset of the first item, where it is known. */
  first?: 0 | 1;
  /** The argument that sets a page's size. */
  size?: string;
  /** Paths into the response: the next cursor or URL, the count of all items, and whether more follow. */
  next?: string[];
  total?: string[];
  more?: string[];
}

export interface ReturnedResource {
  resource: string;
  /** Where it sits in the response, whole or as an ID. A list on the way stands for each of its items. */
  path: string[];
  /** The response has all the properties that the resource's own read has. */
  isWhole?: boolean;
  /** It may be another resource, which a field such as `type` then names. */
  isMixed?: boolean;
}

/** A call that the spec says can follow: after a success, or after a 202 to poll the work. */
export interface Link {
  on: "success" | "accepted";
  operation: string;
  /** By the target's argument name. */
  with: Record<string, LinkSource>;
  why: string;
}

/** A `response` path that meets a list goes on in its first item. */
export type LinkSource =
  { response: string[] } | { request: string } | { header: string } | { value: unknown };

/** Scheme name → scopes. All of its schemes are needed together. */
export type Requirement = Record<string, string[]>;

export type SecurityScheme =
  | {
      type: "apiKey";
      in: "header" | "query" | "cookie";
      name: string;
      prefix?: string;
      /** The start of the spec's description of the key. */
      note?: string;
      /** The prefix that this description asks for. It is sent only once a manifest gives it as `prefix`. */
      statedPrefix?: string;
    }
  | { type: "http"; scheme: string }
  | { type: "oauth2"; tokenUrl?: string; refreshUrl?: string; clientCredentials?: boolean; login?: LoginFlow }
  | { type: "mutualTLS" }
  /** A credential that the spec lists as an ordinary parameter or body field. */
  | { type: "parameter"; name: string; in: "header" | "query" | "cookie" | "path" | "body"; prefix?: string };

/** How a person signs in to the API. A discovery document supplies the URLs that the spec leaves out. */
export interface LoginFlow {
  authorizationUrl?: string;
  deviceAuthorizationUrl?: string;
  tokenUrl?: string;
  refreshUrl?: string;
  discoveryUrl?: string;
  /** The scopes that `login` asks for. */
  scopes: string[];
}

export type Credential = SecurityScheme & {
  /** Its name in the environment, after the server's prefix. */
  variable: string;
  /** Where the API has several credentials, this marks those of the usual way to sign in. */
  isUsual?: boolean;
};

export interface ErrorWording {
  status?: number[];
  code?: string;
  category?: ErrorCategory;
  message?: string;
  suggestion?: string;
  /** A tool to offer in its place. */
  tool?: string;
  arguments?: Values;
}

export const ERROR_CATEGORIES = [
  "validation",
  "auth",
  "permission",
  "not_found",
  "ambiguous",
  "conflict",
  "business",
  "rate_limit",
  "timeout",
  "transient",
  "internal",
] as const;
export type ErrorCategory = (typeof ERROR_CATEGORIES)[number];

/** The resource whose IDs an argument outside the path holds. */
export function findMentionedResource({ fields, resource }: Endpoint, argument: string): string | undefined {
  const field = fields[argument];
  if (!field || field.in === "path") return undefined;
  return field.resource ?? (/^ids?$/.test(argument) ? resource : undefined);
}
