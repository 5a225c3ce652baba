import { groupBy } from "../infer/collections.js";
import type { ManifestAuth } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";
import type { Endpoint, Field } from "../runtime/plan/endpoint.js";
import { words } from "../runtime/words.js";
import { identifier } from "./text.js";

/** Names that mean a credential wherever they travel outside a body or a path. */
const PLAINLY_SECRET =
  /(?:^| )(?:authorization|api ?(?:key|token|secret)|(?:access|auth|authentication|oauth|bearer) ?token|subscription key)$/;
/** Names that mean one only when most operations take them. */
const PERHAPS_SECRET =
  /(?:^|^x .*|(?:^| )(?:app|application|access|secret|auth|client|user|service|developer|dev|license|licence|private|session|account|server|consumer|ws|rapidapi) ?)(?:key|token|secret)$|^app ?id$|(?:^| )(?:password|auth|authentication)$/;
const BOOKKEEPING = /idempoten|page|next|continuation|cursor|sync|request|trace|sort|partition|csrf|xsrf/;
const MOST = 0.5;

export interface DraftAuth {
  auth: Record<string, ManifestAuth>;
  /** Why the draft says so, or what the reader should look into. */
  comment?: string;
}

/** The credentials that the spec needs but does not declare as security schemes. */
export function draftAuth(api: Api, endpoints: Endpoint[]): DraftAuth {
  const parameters = credentialParameters(api, endpoints);
  if (parameters.length > 0) {
    return {
      auth: Object.fromEntries(parameters.map((name) => [identifier(words(name)), { parameter: name }])),
      comment: "The spec takes credentials as parameters. Bound here, they come from the environment.",
    };
  }
  if (Object.keys(api.schemes).length > 0) return { auth: {} };
  const scheme = schemeInProse(api);
  if (scheme) {
    return { auth: scheme, comment: "The spec declares no security scheme; its text points to this one." };
  }
  const refuses = api.operations.some(({ responses }) => responses.some(({ status }) => status === "401"));
  if (!refuses && !/api.?key|authenticat/i.test(api.description)) return { auth: {} };
  return {
    auth: {},
    comment:
      "The spec declares no security scheme. If the API needs a credential, say how it is sent:\n" +
      "auth: { token: { type: http, scheme: bearer } }",
  };
}

function credentialParameters(api: Api, endpoints: Endpoint[]): string[] {
  const uses = groupBy(
    endpoints.flatMap(({ fields, paging }) =>
      Object.entries(fields).flatMap(([name, field]) => (name === paging?.argument ? [] : [field])),
    ),
    ({ name }) => [name],
  );
  const declared = Object.values(api.schemes).flatMap((scheme) => ("name" in scheme ? [scheme.name] : []));
  return [...uses]
    .filter(([name, fields]) => !declared.includes(name) && isCredential(name, fields, endpoints.length))
    .map(([name]) => name);
}

function isCredential(name: string, fields: Field[], operations: number): boolean {
  const phrase = words(name).join(" ");
  if (BOOKKEEPING.test(phrase)) return false;
  const carried = fields.filter((field) => field.in !== "body" && field.in !== "path");
  const usual = fields.length >= operations * MOST;
  if (PLAINLY_SECRET.test(phrase)) return usual || carried.length > 0;
  if (!usual || !PERHAPS_SECRET.test(phrase)) return false;
  // A bare `key` or `token` may as well name a record, so the spec has to say what it is for.
  const described = fields.some(({ schema }) =>
    /auth|api.?(key|token)|credential|access|licen[cs]e|secret|your/i.test(schema.description ?? ""),
  );
  return described || carried.some((field) => field.in === "header");
}

function schemeInProse({ description, operations }: Api): Record<string, ManifestAuth> | undefined {
  const header = /\b(X-[A-Za-z-]*(?:Key|Token)|Api-Key)\b/i.exec(description)?.[1];
  if (header) return { api_key: { type: "apiKey", in: "header", name: header } };
  const tokenTalk = /\bbearer\b|\baccess tokens?\b/i;
  const mentions = operations.filter((operation) => tokenTalk.test(operation.description)).length;
  if (/\bbearer\b/i.test(description) || mentions >= Math.max(3, operations.length / 10)) {
    return { token: { type: "http", scheme: "bearer" } };
  }
  if (/\bbasic (?:http )?auth/i.test(description)) return { login: { type: "http", scheme: "basic" } };
  return undefined;
}
