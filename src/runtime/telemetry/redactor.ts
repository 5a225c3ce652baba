import type { CallScope } from "../types.js";
import { hide, longestFirst, spellingsOf } from "./secrets.js";

export interface Redactor {
  /** Hides a secret of the server's everywhere, until the returned function is called. */
  addSecret(secret: string): () => void;
  /** Hides a caller's secret within its own call, so that no caller can blank out text for the others. */
  addCallSecret(secret: string, scope: CallScope): void;
  redact(text: string, scope?: CallScope): string;
}

export function createRedactor(): Redactor {
  const secrets = new Set<string[]>();
  const ofCall = new WeakMap<CallScope, string[]>();
  let ofServer: string[] = [];
  const refresh = (): void => {
    ofServer = longestFirst([...secrets].flat());
  };

  return {
    addSecret(secret) {
      const spellings = spellingsOf(secret);
      secrets.add(spellings);
      refresh();
      return () => {
        secrets.delete(spellings);
        refresh();
      };
    },
    addCallSecret(secret, scope) {
      const known = ofCall.get(scope) ?? [];
      if (!known.includes(secret)) ofCall.set(scope, longestFirst([...known, ...spellingsOf(secret)]));
    },
    redact(text, scope) {
      const ofCaller = scope && ofCall.get(scope);
      return hide(ofCaller ? hide(text, ofCaller) : text, ofServer);
    },
  };
}
