import type { CustomFetch } from "openid-client";
import { type OAuthClient, parseFields, postAsClient } from "../../http/auth/token-request.js";
import type { Wire, WireResponse } from "../../http/wire/wire.js";
import { type CallScope, LOCAL_CALLER } from "../../types.js";

/** Each request has the usual time limit, but a sign-in as a whole waits for a person. */
const SCOPE: CallScope = {
  id: "login",
  tool: "login",
  caller: LOCAL_CALLER,
  deadline: Number.POSITIVE_INFINITY,
  retries: 0,
  warnings: [],
};

/** A `fetch` for openid-client that uses the server's proxy, certificates and client authentication. */
export function createIssuerFetch(wire: Wire, client: OAuthClient): CustomFetch {
  return async (address, { method, headers, body }) => {
    const url = new URL(address);
    if (!(body instanceof URLSearchParams)) {
      const target = url.pathname + url.search;
      return toResponse(await wire({ method, origin: url.origin, target, headers, scope: SCOPE }));
    }
    const form = { ...Object.fromEntries(body), client_id: undefined };
    return toResponse(await postAsClient(wire, url, form, client, SCOPE));
  };
}

/** Brings a response into the form that the standard asks for, which openid-client insists on. */
function toResponse(reply: WireResponse): Response {
  // Only the access token is wanted. Checking an ID token takes the issuer's name, which most specs lack.
  const { id_token: _, ...fields } = parseFields(reply);
  // Some issuers give another token type or none, and report an error with a 200.
  if (fields.access_token) fields.token_type = "bearer";
  const status = fields.error ? 400 : reply.status >= 300 ? Math.max(reply.status, 400) : 200;
  return Response.json(fields, { status });
}
