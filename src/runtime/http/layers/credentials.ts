import { Failure } from "../../failure.js";
import type { TokenSource } from "../auth/oauth.js";
import { canFetchTokens, placeCredential } from "../auth/schemes.js";
import type { ApiRequest, Layer } from "../send.js";

/** Adds the credentials to a request. If the API refuses a fetched token, tries once more with a new one. */
export function credentials({ getToken }: TokenSource): Layer {
  function getTokens(
    { authorization, unsigned, scope }: ApiRequest,
    refused: (string | undefined)[] = [],
  ): Promise<(string | undefined)[]> {
    return Promise.all(
      authorization.credentials.map((key, index) =>
        canFetchTokens(key) ? getToken(key, unsigned.origin, scope, refused[index]) : undefined,
      ),
    );
  }
  const withPlacements = (request: ApiRequest, tokens: (string | undefined)[] = []): ApiRequest => ({
    ...request,
    placements: request.authorization.credentials.flatMap((key, index) =>
      placeCredential(key, tokens[index]),
    ),
  });

  return (next) => async (request) => {
    if (!request.authorization.credentials.some(canFetchTokens)) return next(withPlacements(request));
    const tokens = await getTokens(request);
    try {
      return await next(withPlacements(request, tokens));
    } catch (error) {
      const { report, refusal } = Failure.from(error);
      // A request that failed authentication changed nothing, so even a write can be sent again.
      if (!refusal || report.errorCategory !== "auth" || report.outcome !== "not_applied") throw error;
      return next(withPlacements(request, await getTokens(request, tokens)));
    }
  };
}
