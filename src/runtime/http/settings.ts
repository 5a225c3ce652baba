import type { Settings, SettingsTable } from "../settings.js";

export const HTTP_SETTINGS = {
  requestTimeoutMs: { default: 20_000, about: "How long one request may take, its body included." },
  streamMs: { default: 5_000, about: "How long to listen to an event stream that stays open." },
  maxResponseBytes: { default: 25_000_000, about: "The largest response that is read, once unpacked." },
  maxRedirects: { default: 5, about: "How many redirects one request follows." },
  maxRetries: { default: 4, about: "How often a request that is safe to repeat is tried again." },
  retryDelayMs: { default: 150, about: "The longest pause before the first retry. It doubles each time." },
  retryLimitedWrites: {
    default: false,
    about: "Repeat a write that the API turned away for its rate limit, where it said how long to wait.",
  },
  breakerFailures: {
    default: 10,
    about: "How many failures in a row count as an outage. 0 turns the circuit breaker off.",
  },
  breakerCooldownMs: { default: 3_000, about: "How long calls fail at once in an outage, between tries." },
  maxConcurrency: { default: 16, about: "How many requests of one caller run together. 0 for no limit." },
  rateLimit: { default: 0, about: "How many requests a second one caller may send. 0 for no limit." },
  maxCachedBytes: {
    default: 1_000_000,
    about: "The largest response that is cached. 0 turns the cache off.",
  },
  filesDir: { default: "", about: "The folder from which files may be uploaded by path." },
  maxUploadBytes: { default: 50_000_000, about: "The largest file that is read from that folder." },
  caFile: { default: "", about: "A PEM file of certificate authorities to trust beside the usual ones." },
  clientCertFile: { default: "", about: "A PEM file with the client certificate for the API." },
  clientKeyFile: { default: "", about: "A PEM file with its key, where the certificate's file lacks it." },
  clientKeyPassphrase: { default: "", about: "The passphrase of that key.", secret: true },
  tokenFile: {
    default: "",
    about: "Keep OAuth tokens in this file, so that a rotated one outlives a restart.",
  },
} satisfies SettingsTable;

export type HttpSettings = Settings<typeof HTTP_SETTINGS> & {
  /** The name of a setting's variable, for messages. */
  variable(key: keyof typeof HTTP_SETTINGS | "baseUrl" | "tokenUrl"): string;
};
