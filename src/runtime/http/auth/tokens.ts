export interface Tokens {
  access: string;
  refresh?: string;
  /** In `Date.now()` time, a little before the token expires. Absent where the issuer does not say. */
  renewAt?: number;
}

/** Tokens with their renewal count, which shows which of several copies is the newest. */
export interface SavedTokens extends Tokens {
  serial: number;
}
