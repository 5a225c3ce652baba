import { type Environment, readSettings, SettingError, variableName } from "../settings.js";
import { createMemoryStore } from "./memory.js";
import { connectRedis } from "./redis.js";
import { STORE_SETTINGS } from "./settings.js";
import type { Store } from "./store.js";

/** Opens Redis if its URL is set, and otherwise a store in memory. */
export function openStore(environment: Environment): Store {
  const { redisUrl, redisPrefix, redisTimeoutMs } = readSettings(STORE_SETTINGS, environment);
  if (!redisUrl) return createMemoryStore();
  if (!/^rediss?:\/\//.test(redisUrl) || !URL.canParse(redisUrl)) {
    const variable = variableName(environment.prefix, "redisUrl");
    throw new SettingError(`${variable} is not a Redis URL. Set it to one such as redis://localhost:6379.`);
  }
  return onFirstUse(() =>
    connectRedis(redisUrl, redisPrefix || environment.prefix.toLowerCase(), redisTimeoutMs),
  );
}

function onFirstUse(open: () => Promise<Store>): Store {
  let opened: Promise<Store> | undefined;
  const store = (): Promise<Store> => {
    opened ??= open();
    return opened;
  };
  return {
    get: async (key) => (await store()).get(key),
    set: async (key, value, ttlMs) => (await store()).set(key, value, ttlMs),
    take: async (key) => (await store()).take(key),
    increment: async (key, ttlMs) => (await store()).increment(key, ttlMs),
    close: async () => (await opened)?.close(),
  };
}
