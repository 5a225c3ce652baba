import * as oauth from "openid-client";
import { listenForCallback } from "./callback.js";
import type { LoginFlags } from "./flags.js";
import { UNKNOWN_ISSUER } from "./issuer.js";
import { openBrowser } from "./open-browser.js";

export interface FlowOptions {
  configuration: oauth.Configuration;
  scopes: string[];
  flags: LoginFlags;
  /** Shows a line to the person. */
  say(text: string): void;
  /** Saves the issuer's token response. */
  save(response: oauth.TokenEndpointResponse): Promise<void>;
}

const toScopeParameter = (scopes: string[]): Record<string, string> =>
  scopes.length > 0 ? { scope: scopes.join(" ") } : {};

/** The authorization-code flow, with PKCE and a redirect to loopback. */
export async function runBrowserFlow({
  configuration,
  scopes,
  flags,
  say,
  save,
}: FlowOptions): Promise<void> {
  const listener = await listenForCallback(flags["redirect-uri"]);
  try {
    const [verifier, state] = [oauth.randomPKCECodeVerifier(), oauth.randomState()];
    const page = oauth.buildAuthorizationUrl(configuration, {
      ...toScopeParameter(scopes),
      // OpenID Connect ignores `offline_access` unless the person is asked for consent.
      ...(scopes.includes("openid") && scopes.includes("offline_access") && { prompt: "consent" }),
      redirect_uri: listener.redirectUri,
      code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
      code_challenge_method: "S256",
      state,
    });
    say(`To sign in, open this page in a browser on this machine:\n\n  ${page.href}\n`);
    if (!flags["no-browser"]) openBrowser(page);

    const { url, reply } = await listener.receive(state, () =>
      say("Refused a redirect with a wrong state. Still waiting."),
    );
    if (configuration.serverMetadata().issuer === UNKNOWN_ISSUER) url.searchParams.delete("iss");
    try {
      await save(
        await oauth.authorizationCodeGrant(configuration, url, {
          pkceCodeVerifier: verifier,
          expectedState: state,
        }),
      );
    } catch (error) {
      await reply(400, "You are not signed in. The terminal says why.");
      throw error;
    }
    await reply(200, "You are signed in. You can close this page.");
  } finally {
    listener.close();
  }
}

/** The device flow, for a machine without a browser: https://www.rfc-editor.org/rfc/rfc8628 */
export async function runDeviceFlow({ configuration, scopes, say, save }: FlowOptions): Promise<void> {
  const started = await oauth.initiateDeviceAuthorization(configuration, toScopeParameter(scopes));
  say(
    `To sign in, open this page on any device, and enter the code ${started.user_code}:\n\n  ${started.verification_uri}\n`,
  );
  await save(await oauth.pollDeviceAuthorizationGrant(configuration, started));
}
