import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { decodeJwt, exportJWK, generateKeyPair, SignJWT } from "jose";
import { onTestFinished } from "vitest";

const EVERYTHING = "mcp:destructive mcp:all-tools";

const keys = await generateKeyPair("ES256");
export const PUBLIC_KEY = { ...(await exportJWK(keys.publicKey)), kid: "one" };

/** An OAuth issuer on loopback, with a path as Keycloak has. It ends with the test. */
export async function startIssuer() {
  const server = createServer(async (request, response) => {
    const answer = (status: number, body: object) => response.writeHead(status).end(JSON.stringify(body));
    if (issuer.isDown) return answer(503, {});
    if (request.url === "/realm/.well-known/openid-configuration") {
      return answer(200, {
        issuer: url,
        jwks_uri: `${url}/keys`,
        token_endpoint: `${url}/token`,
        authorization_endpoint: `${url}/authorize`,
        response_types_supported: ["code"],
        subject_types_supported: ["public"],
        id_token_signing_alg_values_supported: ["ES256"],
      });
    }
    if (request.url === "/realm/keys") return answer(200, { keys: [PUBLIC_KEY] });
    if (request.url !== "/realm/token") return answer(404, {});
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    if (form.grant_type === "client_credentials") {
      return answer(200, {
        access_token: await issuer.sign(form.resource, { scope: form.scope }),
        token_type: "Bearer",
      });
    }
    issuer.exchanges.push({ ...form, authorization: request.headers.authorization });
    answer(...issuer.exchange(form.subject_token));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/realm`;
  const claimsFor = (aud: string, claims = {}) => ({
    iss: url,
    aud,
    sub: "ana",
    scope: EVERYTHING,
    exp: Math.floor(Date.now() / 1000) + 600,
    ...claims,
  });
  const issuer = {
    url,
    isDown: false,
    exchanges: [] as Record<string, string | undefined>[],
    exchange: (token: string): [number, object] => [
      200,
      { access_token: `api-token-of-${decodeJwt(token).sub}`, token_type: "Bearer", expires_in: 600 },
    ],
    claimsFor,
    sign: (aud: string, claims = {}, key = keys.privateKey, alg = "ES256") =>
      new SignJWT(claimsFor(aud, claims)).setProtectedHeader({ alg, kid: "one" }).sign(key),
  };
  return issuer;
}
