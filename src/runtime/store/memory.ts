import { LRUCache } from "lru-cache";
import { Failure } from "../failure.js";
import { type Store, wholeMs } from "./store.js";

// Sizes are in characters; the overheads estimate the memory that bookkeeping takes.
const KIND_SIZE = 64_000_000;
const OWNER_SIZE = 8_000_000;
const OWNER_OVERHEAD = 4000;
const ENTRY_OVERHEAD = 400;

type Entries = LRUCache<string, string>;
type Owners = LRUCache<string, Entries>;

/**
 * The default store: bounded, and gone with the process. Each kind of key has its own size limit, and
 * so has each owner within it, so that neither a full cache nor a busy caller evicts another's tokens.
 */
export function createMemoryStore(): Store {
  const kinds = new Map<string, Owners>();

  const entriesFor = (key: string): Entries | undefined => {
    const [kind = "", owner = ""] = key.split(":", 2);
    return kinds.get(kind)?.get(owner);
  };

  const put = (key: string, value: string, ttlMs: number, keepExpiry = false): void => {
    const size = key.length + value.length + ENTRY_OVERHEAD;
    if (size > OWNER_SIZE) throw new Failure("internal", "This is too large for the server's store.");
    const [kind = "", owner = ""] = key.split(":", 2);
    const owners: Owners = kinds.get(kind) ?? new LRUCache({ maxSize: KIND_SIZE });
    const entries: Entries = owners.get(owner) ?? new LRUCache({ maxSize: OWNER_SIZE });
    entries.set(key, value, { size, ttl: wholeMs(ttlMs), noUpdateTTL: keepExpiry });
    // The LRU cache measures an owner only when it is inserted, so it is inserted again.
    owners.delete(owner);
    owners.set(owner, entries, { size: entries.calculatedSize + OWNER_OVERHEAD });
    kinds.set(kind, owners);
  };

  return {
    get: async (key) => entriesFor(key)?.get(key),
    set: async (key, value, ttlMs) => put(key, value, ttlMs),
    async take(key) {
      const entries = entriesFor(key);
      const value = entries?.get(key);
      entries?.delete(key);
      return value;
    },
    async increment(key, ttlMs) {
      const count = Number(entriesFor(key)?.get(key) ?? 0) + 1;
      put(key, String(count), ttlMs, count > 1);
      return count;
    },
    close: async () => kinds.clear(),
  };
}
