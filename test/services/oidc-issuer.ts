import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import Provider from "oidc-provider";

/** A real OpenID provider, with an API at `/api/me` that takes its access tokens. It rotates refresh tokens. */
export async function startIssuer() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const client = {
    application_type: "native",
    redirect_uris: ["http://127.0.0.1/callback"],
    grant_types: ["authorization_code", "refresh_token", "urn:ietf:params:oauth:grant-type:device_code"],
  };
  const provider = new Provider(url, {
    clients: [
      { ...client, client_id: "public", token_endpoint_auth_method: "none" },
      { ...client, client_id: "private", client_secret: "made-up-secret" },
    ],
    scopes: ["openid", "offline_access", "notes"],
    features: { deviceFlow: { enabled: true }, revocation: { enabled: true } },
    pkce: { required: () => true },
    rotateRefreshToken: true,
    cookies: { keys: ["made-up-key"] },
  });
  const grants: string[] = [];
  const revocations: string[] = [];
  provider.on("grant.success", ({ oidc }) => grants.push(oidc.params.grant_type));
  provider.on("grant.revoked", (_, id) => revocations.push(id));

  const accepted = new Set<string>();
  const expired = new Set<string>();
  const serveIssuer = provider.callback();
  server.on("request", async (request, response) => {
    if (request.url !== "/api/me") return serveIssuer(request, response);
    const bearer = request.headers.authorization?.replace("Bearer ", "") ?? "";
    const token = expired.has(bearer) ? undefined : await provider.AccessToken.find(bearer);
    accepted.add(bearer);
    response.writeHead(token ? 200 : 401, { "content-type": "application/json" });
    response.end(JSON.stringify({ name: token?.accountId, scope: token?.scope, echo: bearer }));
  });
  return {
    url,
    grants,
    revocations,
    /** Makes the API refuse every access token that it has seen. */
    expireTokens: () => accepted.forEach((token) => void expired.add(token)),
    close: () => server.close().closeAllConnections(),
  };
}
