import { randomBytes } from "node:crypto";
import { Failure } from "../../failure.js";
import { fingerprint } from "../../text/json.js";
import type { CallContext, Invocation } from "./invocation.js";

type Kind = "confirm" | "approval" | "resume";

/** The key includes everything that a token is bound to, so another caller or call does not find the token. */
const buildKey = ({ scope }: CallContext, kind: Kind, binding: unknown, token: string): string =>
  `${kind}:${scope.caller.id}:${fingerprint([binding, token])}`;

/** What makes two calls the same call, apart from their arguments. */
export const identifyCall = ({ tool, route, operation }: Invocation): unknown => [
  tool.definition.name,
  route.action,
  operation,
];

export const looksLikeToken = (text: string): boolean => /^[0-9a-f]{24}$/.test(text);

export async function issueToken(
  call: CallContext,
  kind: Kind,
  binding: unknown,
  ttlMs: number,
  value: string,
): Promise<string> {
  const token = randomBytes(12).toString("hex");
  await call.store.set(buildKey(call, kind, binding, token), value, ttlMs).catch(throwStoreFailure);
  return token;
}

export const peekToken = (
  call: CallContext,
  kind: Kind,
  binding: unknown,
  token: string,
): Promise<string | undefined> =>
  call.store.get(buildKey(call, kind, binding, token)).catch(throwStoreFailure);

export const redeemToken = async (
  call: CallContext,
  kind: Kind,
  binding: unknown,
  token: string,
): Promise<boolean> =>
  (await call.store.take(buildKey(call, kind, binding, token)).catch(throwStoreFailure)) !== undefined;

function throwStoreFailure(error: unknown): never {
  throw new Failure(
    "transient",
    "This call is refused, since the store that keeps its tokens cannot be used.",
    {
      isRetryable: true,
      attempted: Failure.from(error).message,
      suggestion: "Try again shortly. Reads still work.",
    },
  );
}
