import { createCipheriv, createDecipheriv, createHash, randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Store } from "../../store/store.js";
import { fingerprint } from "../../text/json.js";
import type { Login, LoginSlot } from "./login.js";
import type { TokenFile } from "./token-file.js";
import type { SavedTokens } from "./tokens.js";

/** One place where a grant's tokens are kept, for other processes and for the next start. */
export interface Vault {
  load(): Promise<SavedTokens | undefined>;
  save(tokens: SavedTokens): Promise<void>;
  /** Lets one process renew at a time, since a refresh token may work only once. Returns the release. */
  lock(): Promise<() => unknown>;
  /** True if no refresh token may be spent while this vault cannot be locked. */
  isRequired: boolean;
  /** True if what is saved here outlives the process. */
  isDurable: boolean;
}

export const RENEWAL_MS = 30_000;
const KEEP_MS = 90 * 24 * 3_600_000;
const POLL_MS = 50;

/** `grant` is the text of the configured secrets. The saved tokens are encrypted with it. */
export function openStoreVault(grant: string, store: Store, isDurable: boolean): Vault {
  const id = fingerprint(grant);
  return {
    load: async () => unseal(await store.get(`token:shared:${id}`), grant),
    save: (tokens) => store.set(`token:shared:${id}`, seal(tokens, grant), KEEP_MS),
    async lock() {
      const lock = `lock:shared:${id}`;
      while ((await store.increment(lock, RENEWAL_MS)) > 1) await sleep(POLL_MS);
      return () => store.take(lock);
    },
    isRequired: false,
    isDurable,
  };
}

export function openFileVault(grant: string, file: TokenFile, isRequired: boolean): Vault {
  const id = fingerprint(grant);
  return {
    load: async () => unseal(file.read()[id], grant),
    save: async (tokens) => file.update({ [id]: seal(tokens, grant) }),
    lock: () => file.lock(),
    isRequired,
    isDurable: true,
  };
}

/** Holds the tokens of the sign-in with this ID. After `logout` or another `login`, it saves nothing. */
export function openLoginVault(slot: LoginSlot, id: string): Vault {
  const readOwn = (): Login | undefined => (slot.read()?.id === id ? slot.read() : undefined);
  return {
    load: async () => readOwn()?.tokens,
    async save(tokens) {
      const login = readOwn();
      if (login) slot.write({ ...login, tokens });
    },
    lock: () => slot.file.lock(),
    isRequired: true,
    isDurable: true,
  };
}

const deriveKey = (grant: string): Buffer => createHash("sha256").update(`seal ${grant}`).digest();

function seal(tokens: SavedTokens, grant: string): string {
  const nonce = randomBytes(12);
  const cipher = createCipheriv("aes-256-gcm", deriveKey(grant), nonce);
  const text = Buffer.concat([cipher.update(JSON.stringify(tokens)), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), text]).toString("base64");
}

function unseal(sealed: unknown, grant: string): SavedTokens | undefined {
  if (typeof sealed !== "string") return undefined;
  try {
    const bytes = Buffer.from(sealed, "base64");
    const decipher = createDecipheriv("aes-256-gcm", deriveKey(grant), bytes.subarray(0, 12)).setAuthTag(
      bytes.subarray(12, 28),
    );
    return JSON.parse(Buffer.concat([decipher.update(bytes.subarray(28)), decipher.final()]).toString());
  } catch {
    return undefined;
  }
}
