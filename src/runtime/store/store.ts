/**
 * All state that outlives a call. Every entry expires. A store that cannot be reached rejects,
 * and its user decides whether the call can go on without it.
 *
 * A key is `<kind>:<owner>:<rest>`, where the owner is a caller's ID.
 */
export interface Store {
  get(key: string): Promise<string | undefined>;
  set(key: string, value: string, ttlMs: number): Promise<void>;
  /** Reads and removes in one step, so that only one of many takers gets the value. */
  take(key: string): Promise<string | undefined>;
  /** Adds one and returns the count. The time to live runs from the first. */
  increment(key: string, ttlMs: number): Promise<number>;
  close(): Promise<void>;
}

/** Rounds a time to live up to at least 1 ms. To the memory store 0 means forever, and Redis refuses it. */
export const wholeMs = (ttlMs: number): number => Math.max(1, Math.ceil(ttlMs));
