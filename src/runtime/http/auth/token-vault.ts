import { createCipheriv, createDecipheriv, createHash, randomBytes, randomUUID } from "node:crypto";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Store } from "../../store/store.js";
import { fingerprint } from "../../text/json.js";
import type { Tokens } from "./token-request.js";

/** Tokens with their renewal count, which shows which of several copies is the newest. */
export interface Saved extends Tokens {
  serial: number;
}

/** Where one grant's tokens are kept for other replicas and for the next start. */
export interface Vault {
  load(): Promise<Saved[]>;
  /** Rejects if the file cannot be written. A failure of the store is ignored. */
  save(tokens: Saved): Promise<void>;
  /** Runs `work` on one replica at a time, since a refresh token may be good for one use only. */
  exclusively<T>(limitMs: number, work: () => Promise<T>): Promise<T>;
}

const KEEP_MS = 90 * 24 * 3_600_000;
const POLL_MS = 50;

/** `grant` is the text of the configured secrets. The saved tokens are encrypted with it. */
export function openVault(grant: string, store: Store, file: string): Vault {
  const id = fingerprint(grant);
  const key = createHash("sha256").update(`seal ${grant}`).digest();
  return {
    async load() {
      const copies = [await store.get(`token:shared:${id}`).catch(() => undefined), readFile(file)[id]];
      return copies.flatMap((copy) => (copy && unseal(copy, key)) || []);
    },
    async save(tokens) {
      const sealed = seal(tokens, key);
      try {
        if (file && tokens.refresh) writeFile(file, { ...readFile(file), [id]: sealed });
      } finally {
        await store.set(`token:shared:${id}`, sealed, KEEP_MS).catch(() => {});
      }
    },
    async exclusively(limitMs, work) {
      const lock = `lock:shared:${id}`;
      while ((await store.increment(lock, limitMs).catch(() => 1)) > 1) await sleep(POLL_MS);
      return work().finally(() => store.take(lock).catch(() => {}));
    },
  };
}

function readFile(file: string): Record<string, string> {
  try {
    return { ...JSON.parse(readFileSync(file, "utf8")) };
  } catch {
    return {};
  }
}

/** Writes by renaming, so that a crash leaves either the old file or the new one. */
function writeFile(file: string, entries: Record<string, string>): void {
  const temporary = `${file}.${randomUUID()}`;
  writeFileSync(temporary, JSON.stringify(entries), { mode: 0o600, flush: true });
  renameSync(temporary, file);
}

function seal(tokens: Saved, key: Buffer): string {
  const nonce = randomBytes(12);
  const cipher = createCipheriv("aes-256-gcm", key, nonce);
  const text = Buffer.concat([cipher.update(JSON.stringify(tokens)), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), text]).toString("base64");
}

function unseal(sealed: string, key: Buffer): Saved | undefined {
  try {
    const bytes = Buffer.from(sealed, "base64");
    const decipher = createDecipheriv("aes-256-gcm", key, bytes.subarray(0, 12)).setAuthTag(
      bytes.subarray(12, 28),
    );
    return JSON.parse(Buffer.concat([decipher.update(bytes.subarray(28)), decipher.final()]).toString());
  } catch {
    return undefined;
  }
}
