import { Failure } from "../../failure.js";
import type { TokenSource } from "../auth/oauth.js";
import { canFetchTokens, placementsOf } from "../auth/schemes.js";
import type { ApiRequest, Layer } from "../send.js";

/** Says where each credential goes, and replaces a fetched token once where the API refuses it. */
export function credentials(tokenFor: TokenSource): Layer {
  function tokensOf(
    { access, draft, scope }: ApiRequest,
    refused: (string | undefined)[] = [],
  ): Promise<(string | undefined)[]> {
    return Promise.all(
      access.keys.map((key, index) =>
        canFetchTokens(key) ? tokenFor(key, draft.origin, scope, refused[index]) : undefined,
      ),
    );
  }
  const placed = (request: ApiRequest, tokens: (string | undefined)[] = []): ApiRequest => ({
    ...request,
    placements: request.access.keys.flatMap((key, index) => placementsOf(key, tokens[index])),
  });

  return (next) => async (request) => {
    if (!request.access.keys.some(canFetchTokens)) return next(placed(request));
    const tokens = await tokensOf(request);
    try {
      return await next(placed(request, tokens));
    } catch (error) {
      const { report, refusal } = Failure.from(error);
      // A request that was turned away at the door did nothing, so even a write can go again.
      if (!refusal || report.errorCategory !== "auth" || report.outcome !== "not_applied") throw error;
      return next(placed(request, await tokensOf(request, tokens)));
    }
  };
}
