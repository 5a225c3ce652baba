import type { Values } from "../../plan/endpoint.js";

/** The time and the randomness of a call. A token carries them, so that each run builds the same requests. */
export interface FrozenClock {
  now: number;
  /** Hexadecimal text. */
  seed: string;
  /** The times that a handler has read, in order. */
  readings: number[];
}

/** A write that a preview showed, and that has not been sent yet. */
export interface ShownWrite {
  /** The source of the placeholders that stand for this write's response. */
  id: string;
  /** A hash of the operation and its values. */
  key: string;
  /** Kept only while the values hold placeholders. */
  open?: { operation: string; values: Values };
  /** A hash of the files that it uploads from disk. */
  files?: string;
  /** Set if the preview had no room for it. The write is expected, but it is not agreed to. */
  isUnlisted?: boolean;
}

export type Consent = "confirm" | "approval";

/** What was agreed to, and for which writes. It is plain data, so that a token can carry it. */
export interface Clearance {
  consents: Consent[];
  shown: ShownWrite[];
}
