import type { CallScope } from "../types.js";
import { hide, listEncodings, longestFirst } from "./secrets.js";

export interface Redactor {
  /** Hides a secret of the server's everywhere, until the returned function is called. */
  addSecret(secret: string): () => void;
  /** Hides a caller's secret within its own call, so that no caller can blank out text for the others. */
  addCallSecret(secret: string, scope: CallScope): void;
  redact(text: string, scope?: CallScope): string;
}

export function createRedactor(): Redactor {
  const secrets = new Set<string[]>();
  const callSecrets = new WeakMap<CallScope, string[]>();
  let serverSecrets: string[] = [];
  const refresh = (): void => {
    serverSecrets = longestFirst([...secrets].flat());
  };

  return {
    addSecret(secret) {
      const encodings = listEncodings(secret);
      secrets.add(encodings);
      refresh();
      return () => {
        secrets.delete(encodings);
        refresh();
      };
    },
    addCallSecret(secret, scope) {
      const known = callSecrets.get(scope) ?? [];
      if (!known.includes(secret)) callSecrets.set(scope, longestFirst([...known, ...listEncodings(secret)]));
    },
    redact(text, scope) {
      const callerSecrets = scope && callSecrets.get(scope);
      return hide(callerSecrets ? hide(text, callerSecrets) : text, serverSecrets);
    },
  };
}
