import { inferEndpoints } from "../infer/endpoints.js";
import { splitWords } from "../infer/text/nouns.js";
import type { ManifestAuth } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";
import { findKeyPrefix } from "../openapi/key-prefix.js";
import type { Endpoint, Field } from "../runtime/plan/endpoint.js";
import { groupBy } from "../runtime/text/collections.js";
import { claimFreeName, toSnakeName } from "./text.js";

const phrase = (pattern: string): RegExp => new RegExp(`(?:^| )(?:${pattern.replace(/\s*\n\s*/g, "")})$`);

/** Names that mean a credential in any header, query or cookie. */
const PLAINLY_SECRET = phrase(`authorization|api ?(?:key|token|secret)|subscription key
  |(?:access|auth|authentication|oauth|bearer) ?token`);
/** Names that mean a credential only if most operations take them. */
const PERHAPS_SECRET = phrase(`[a-z]*(?:key|token|secret)|app ?id|password|auth|authentication|jwt`);
const BOOKKEEPING =
  /idempoten|page|paginat|next|continuation|cursor|sync|request|trace|sort|partition|csrf|xsrf/;
const DESCRIBED_AS_SECRET =
  /auth|api.?(key|token)|credential|access|licen[cs]e|secret|your (\w+ )?(key|token|password)/i;
const MENTIONS_TOKEN = /\bbearer\b|\baccess tokens?\b/i;

export interface DraftAuth {
  auth: Record<string, ManifestAuth>;
  /** The parameters and body fields that a credential fills. */
  credentials: string[];
  /** A comment for the manifest, which explains the choice or says what to check. */
  comment?: string;
}

/** The credentials that a spec needs but does not declare as security schemes. */
export function draftAuth(api: Api, endpoints: Endpoint[]): DraftAuth {
  const declared = Object.values(api.schemes).flatMap((scheme) => ("name" in scheme ? [scheme.name] : []));
  const inUse = new Set(endpoints.flatMap(({ fields }) => Object.values(fields).map(({ name }) => name)));
  // Credentials are detected across the whole API, even if only a part of it is drafted.
  const hidden = findCredentialParameters(inferEndpoints(api)).filter(
    (name) => inUse.has(name) && !declared.includes(name),
  );
  const credentials = [...declared, ...hidden];
  const prefixed = draftPrefixes(api);
  if (hidden.length > 0) {
    const taken = new Set(Object.keys(api.schemes).map((name) => toSnakeName(splitWords(name))));
    const nameFor = (parameter: string): string => claimFreeName([toSnakeName(splitWords(parameter))], taken);
    const bound = hidden.map((parameter) => [nameFor(parameter), bindParameter(parameter, endpoints, api)]);
    return {
      auth: { ...prefixed, ...Object.fromEntries(bound) },
      credentials,
      comment:
        "The spec takes credentials as parameters. Bound here, they come from the environment, not the model.",
    };
  }
  if (Object.keys(prefixed).length > 0)
    return { auth: prefixed, credentials, comment: "The spec's text asks for this prefix before the key." };
  if (Object.keys(api.schemes).length > 0) return { auth: {}, credentials };
  const auth = findSchemeInProse(api);
  if (auth)
    return {
      auth,
      credentials,
      comment: "The spec declares no security scheme, but its text points to this one.",
    };

  const refuses = api.operations.some(({ responses }) => responses.some(({ status }) => status === "401"));
  const comment = `The spec declares no security scheme. If the API needs a credential, say how it is sent:
auth: { token: { type: http, scheme: bearer } }`;
  return {
    auth: {},
    credentials,
    comment: refuses || /api.?key|authenticat/i.test(api.description) ? comment : undefined,
  };
}

function draftPrefixes({ schemes, description }: Api): Record<string, ManifestAuth> {
  return Object.fromEntries(
    Object.entries(schemes).flatMap(([name, scheme]) => {
      if (scheme.type !== "apiKey" || scheme.in !== "header") return [];
      const prefix = scheme.statedPrefix ?? findKeyPrefix(scheme.name, "", description);
      return prefix ? [[name, { prefix }]] : [];
    }),
  );
}

function bindParameter(parameter: string, endpoints: Endpoint[], { description }: Api): ManifestAuth {
  const header = endpoints
    .flatMap(({ fields }) => Object.values(fields))
    .find((field) => field.in === "header" && field.name === parameter);
  const prefix = header && findKeyPrefix(parameter, header.schema.description ?? "", description);
  return prefix ? { parameter, prefix } : { parameter };
}

function findCredentialParameters(endpoints: Endpoint[]): string[] {
  const fields = endpoints.flatMap(({ fields, paging }) =>
    Object.entries(fields).flatMap(([name, field]) => (name === paging?.argument ? [] : [field])),
  );
  return [...groupBy(fields, ({ name }) => [name])]
    .filter(([name, uses]) =>
      isCredential(splitWords(name).join(" "), uses, uses.length >= endpoints.length / 2),
    )
    .map(([name]) => name);
}

function isCredential(name: string, uses: Field[], isUsual: boolean): boolean {
  if (BOOKKEEPING.test(name)) return false;
  const carried = uses.filter((field) => field.in !== "body" && field.in !== "path");
  // Where other operations store or revoke a value of that name, binding it would take their argument away.
  if (PLAINLY_SECRET.test(name) && carried.length > uses.length / 2) return true;
  if (!isUsual || !PERHAPS_SECRET.test(name)) return false;
  if (carried.some((field) => field.in === "header")) return true;
  // A `key` or a `token` may as well name a record, and a login takes a `password`.
  if (carried.length === 0 && /password/.test(name)) return false;
  if (PLAINLY_SECRET.test(name)) return uses.length > 2 || !uses.some(({ resource }) => resource);
  return uses.some(({ schema, resource }) => !resource && DESCRIBED_AS_SECRET.test(schema.description ?? ""));
}

function findSchemeInProse({ description, operations }: Api): Record<string, ManifestAuth> | undefined {
  const header = /\b(X-[A-Za-z-]*(?:Key|Token)|Api-Key)\b/i.exec(description)?.[1];
  if (header && !BOOKKEEPING.test(header.toLowerCase()))
    return { api_key: { type: "apiKey", in: "header", name: header } };
  const prefix = findKeyPrefix("Authorization", "", description);
  if (prefix && prefix !== "Bearer ")
    return { token: { type: "apiKey", in: "header", name: "Authorization", prefix } };
  const mentions = operations.filter((operation) => MENTIONS_TOKEN.test(operation.description)).length;
  if (/\bbearer\b/i.test(description) || mentions >= Math.max(3, operations.length / 10)) {
    return { token: { type: "http", scheme: "bearer" } };
  }
  return /\bbasic (?:http )?auth/i.test(description)
    ? { login: { type: "http", scheme: "basic" } }
    : undefined;
}
