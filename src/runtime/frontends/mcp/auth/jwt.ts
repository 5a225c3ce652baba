import { createRemoteJWKSet, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from "jose";
import { HttpError } from "../http/http-error.js";
import { describeFetchError, ISSUER_TIMEOUT_MS } from "./issuer.js";

/** Only public-key signatures are accepted, which rules out `none` and a public key used as an HMAC secret. */
const ALGORITHMS = "RS256 RS384 RS512 PS256 PS384 PS512 ES256 ES384 ES512 EdDSA Ed25519".split(" ");
/** How far the issuer's clock may run ahead of this one. */
const CLOCK_SKEW_SECONDS = 60;

interface Expectations {
  issuer: string;
  audience: string[];
  keysUrl(): Promise<URL>;
}

/** The verifier gives a token's claims, or says what is wrong with it. It rejects when it has no keys. */
export function createVerifier({
  issuer,
  audience,
  keysUrl,
}: Expectations): (token: string) => Promise<JWTPayload | string> {
  let keys: JWTVerifyGetKey | undefined;
  const findKey: JWTVerifyGetKey = async (header, token) => {
    try {
      const url = await keysUrl();
      keys ??= createRemoteJWKSet(url, { timeoutDuration: ISSUER_TIMEOUT_MS });
      return await keys(header, token);
    } catch (error) {
      if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys)
        throw error;
      // A 401 would make the client discard a token that may be valid.
      throw new HttpError(503, `The issuer's keys cannot be read: ${describeFetchError(error)}.`, {
        "retry-after": "5",
      });
    }
  };

  return async (token) => {
    try {
      const { payload } = await jwtVerify(token, findKey, {
        issuer,
        audience,
        algorithms: ALGORITHMS,
        requiredClaims: ["exp"],
        clockTolerance: CLOCK_SKEW_SECONDS,
      });
      return Number(payload.exp) * 1000 > Date.now() ? payload : "The token has expired.";
    } catch (error) {
      if (error instanceof HttpError) throw error;
      return describeJwtError(error);
    }
  };
}

function describeJwtError(error: unknown): string {
  if (error instanceof errors.JWTExpired) return "The token has expired.";
  if (!(error instanceof errors.JWTClaimValidationFailed))
    return "The token is not a JWT signed by the issuer.";
  return error.claim === "aud"
    ? "The token's audience is not this server."
    : `The token's ${error.claim} claim is missing or wrong.`;
}
