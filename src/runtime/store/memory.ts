import { LRUCache } from "lru-cache";
import type { Store } from "./store.js";

const MAX_ENTRIES = 10_000;
const MAX_CHARACTERS = 32_000_000;

/** The default store: bounded, and gone with the process. */
export function memoryStore(): Store {
  const entries = new LRUCache<string, string>({
    max: MAX_ENTRIES,
    maxSize: MAX_CHARACTERS,
    sizeCalculation: (value, key) => key.length + value.length,
  });
  const ttl = (ms: number): number => Math.max(1, Math.ceil(ms));
  return {
    get: async (key) => entries.get(key),
    async set(key, value, ttlMs) {
      entries.set(key, value, { ttl: ttl(ttlMs) });
    },
    async take(key) {
      const value = entries.get(key);
      entries.delete(key);
      return value;
    },
    async increment(key, ttlMs) {
      const count = Number(entries.get(key) ?? 0) + 1;
      entries.set(key, String(count), { ttl: ttl(ttlMs), noUpdateTTL: count > 1 });
      return count;
    },
    close: async () => entries.clear(),
  };
}
