import { REDACTED } from "../../telemetry/secrets.js";
import { stringifyShown } from "../../text/json.js";
import { type Invocation, warn } from "../context/invocation.js";
import { hideSecrets } from "./find-secrets.js";

export const isMasking = ({ settings, controls }: Invocation): boolean =>
  settings.maskSecrets && controls.response_format !== "detailed";

/**
 * Masks what looks like a secret in a value that the model is about to see, if the setting asks for that.
 * `found` may hold secrets that were seen earlier in the call, and `resource` says what the value is.
 */
export async function maskSecrets(
  call: Invocation,
  value: unknown,
  found = new Set<string>(),
  resource?: string,
  shown?: ReadonlySet<string>,
): Promise<unknown> {
  if (!isMasking(call)) return value;
  const masked = hideSecrets(value, found, resource, shown);
  if (found.size > 0 && stringifyShown(masked)?.includes(REDACTED)) {
    warn(
      call,
      `What looks like a secret is masked as ${REDACTED}. Read with response_format "detailed" only if you need it.`,
    );
    await call.client.noteRedaction(call.scope);
  }
  return masked;
}
