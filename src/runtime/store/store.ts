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

/** A time to live as the stores take it: 0 would mean for ever to one, and is an error to the other. */
export const wholeMs = (ttlMs: number): number => Math.max(1, Math.ceil(ttlMs));
