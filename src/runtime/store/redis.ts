import { once } from "node:events";
import { Failure } from "../failure.js";
import { type Store, wholeMs } from "./store.js";

// Scripts run atomically, and on every version of Redis; GETDEL needs 6.2.
const TAKE = `local value = redis.call("GET", KEYS[1]) redis.call("DEL", KEYS[1]) return value`;
const INCREMENT = `local count = redis.call("INCR", KEYS[1])
if count == 1 then redis.call("PEXPIRE", KEYS[1], ARGV[1]) end return count`;

const MAX_RECONNECT_DELAY_MS = 1000;

/** Resolves once the first attempt to connect is over, whether or not it succeeded. */
export async function connectRedis(url: string, prefix: string, timeoutMs: number): Promise<Store> {
  const { Redis } = (await import("ioredis")).default;
  const redis = new Redis(url, {
    keyPrefix: `${prefix}:`,
    // While Redis is down a command fails at once, and one that may have run is never sent again.
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    connectTimeout: timeoutMs,
    socketTimeout: timeoutMs || undefined,
    retryStrategy: (attempt) => Math.min(attempt * 100, MAX_RECONNECT_DELAY_MS),
    // After a failover the old primary answers, but takes no writes.
    reconnectOnError: (error) => error.message.startsWith("READONLY"),
  });
  let connectionError: Error | undefined;
  redis.on("error", (error) => {
    connectionError = error;
  });
  redis.on("ready", () => {
    connectionError = undefined;
  });
  await Promise.race([once(redis, "ready"), once(redis, "close")]).catch(() => {});

  const settle = <T>(command: Promise<unknown>): Promise<T> =>
    command.then(
      (value) => (value ?? undefined) as T,
      (error: Error) => Promise.reject(unavailable(connectionError ?? error)),
    );
  return {
    get: (key) => settle(redis.get(key)),
    async set(key, value, ttlMs) {
      await settle(redis.set(key, value, "PX", wholeMs(ttlMs)));
    },
    take: (key) => settle(redis.eval(TAKE, 1, key)),
    increment: (key, ttlMs) => settle(redis.eval(INCREMENT, 1, key, wholeMs(ttlMs))),
    close: async () => redis.disconnect(),
  };
}

/** Names the cause by its code alone (ECONNREFUSED, WRONGPASS): the message may hold an address. */
function unavailable(cause: NodeJS.ErrnoException): Failure {
  const code = cause.code ?? /^[A-Z]{3,}\b/.exec(cause.message)?.[0] ?? "no response";
  return new Failure("transient", `The server's store (Redis) is unavailable: ${code}.`, {
    isRetryable: true,
    suggestion: "Try again shortly. If it lasts, tell the user that the server's Redis is down.",
  });
}
