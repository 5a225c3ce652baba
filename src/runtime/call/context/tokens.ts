import { randomBytes } from "node:crypto";
import { Failure } from "../../failure.js";
import { fingerprint } from "../../text/json.js";
import type { Context } from "./invocation.js";

type Kind = "confirm" | "approval" | "resume";

/** The key holds all that a token is bound to, so under any other terms it is simply not found. */
const keyOf = ({ scope }: Context, kind: Kind, binding: unknown, token: string): string =>
  `${kind}:${scope.caller.id}:${fingerprint([binding, token])}`;

export async function issueToken(
  call: Context,
  kind: Kind,
  binding: unknown,
  ttlMs: number,
  value = "issued",
): Promise<string> {
  const token = randomBytes(12).toString("hex");
  await call.store.set(keyOf(call, kind, binding, token), value, ttlMs).catch(storeIsDown);
  return token;
}

export const peekToken = (
  call: Context,
  kind: Kind,
  binding: unknown,
  token: string,
): Promise<string | undefined> => call.store.get(keyOf(call, kind, binding, token)).catch(storeIsDown);

export const redeemToken = async (
  call: Context,
  kind: Kind,
  binding: unknown,
  token: string,
): Promise<boolean> =>
  (await call.store.take(keyOf(call, kind, binding, token)).catch(storeIsDown)) !== undefined;

function storeIsDown(error: unknown): never {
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
