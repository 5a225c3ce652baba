import { Failure } from "../../failure.js";
import { createMemoryStore } from "../../store/memory.js";
import type { Store } from "../../store/store.js";
import { REDACTED } from "../../telemetry/secrets.js";
import type { CallScope } from "../../types.js";
import { formatTarget, type UnsignedRequest } from "../request/unsigned-request.js";
import { isWrite, type Layer } from "../send.js";

const REMEMBER_MS = 7 * 24 * 3_600_000;
const MARK = /(\[|%5[Bb])redacted(\]|%5[Dd])/;

export interface RedactionGuard {
  layer: Layer;
  note(scope: CallScope): Promise<void>;
}

/**
 * Stops a read-modify-write from storing `[redacted]` in place of a real value. A caller who has seen no
 * redaction may write that text, as a moderator might.
 */
export function createRedactionGuard(store: Store): RedactionGuard {
  // The copy in memory covers the time in which a shared store is down.
  const stores = [createMemoryStore(), store];
  const toKey = ({ caller }: CallScope): string => `redacted:${caller.id}:seen`;

  const note = async (scope: CallScope): Promise<void> => {
    await Promise.allSettled(stores.map((one) => one.set(toKey(scope), "1", REMEMBER_MS)));
  };
  const mayHaveSeen = async (scope: CallScope): Promise<boolean> =>
    (await Promise.all(stores.map((one) => one.get(toKey(scope)).catch(() => "unknown")))).some(Boolean);

  const layer: Layer = (next) => async (request) => {
    const { unsigned, scope } = request;
    if (isWrite(request) && carriesMark(unsigned) && (await mayHaveSeen(scope))) {
      throw new Failure(
        "validation",
        `The write holds ${REDACTED}, which would replace the real value with that text.`,
        {
          suggestion: `Leave out the field that holds it, or ask the user for its real value. If the text is meant literally, write it another way, such as "(redacted)".`,
        },
      );
    }
    const response = await next(request);
    if (response.isRedacted) await note(scope);
    return response;
  };
  return { layer, note };
}

function carriesMark(unsigned: UnsignedRequest): boolean {
  const { headers, cookies, content } = unsigned;
  const parts = [formatTarget(unsigned), ...Object.values(headers), ...cookies.flat()];
  return [...parts, content?.encode().toString("latin1") ?? ""].some((text) => MARK.test(text));
}
