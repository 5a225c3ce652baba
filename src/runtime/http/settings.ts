import type { Settings, SettingsTable } from "../settings.js";

export const HTTP_SETTINGS = {
  requestTimeoutMs: { default: 20_000, about: "How long one request may take, including its response body." },
  streamMs: { default: 5_000, about: "How long the server listens to an event stream that stays open." },
  maxResponseBytes: { default: 25_000_000, about: "The largest response that is read, after decompression." },
  successCodes: {
    default: "",
    about:
      "The codes that mean success, separated by commas, if the API puts a result code of its own in every 200 response. Any other code is then a failure.",
  },
  maxRedirects: { default: 5, about: "How many redirects one request may follow." },
  maxRetries: { default: 4, about: "How many times a request that is safe to repeat is retried." },
  retryDelayMs: {
    default: 150,
    about: "The longest pause before the first retry. It doubles for each further retry.",
  },
  retryLimitedWrites: {
    default: false,
    about: "Retry a write that the API refused for its rate limit, if it said how long to wait.",
  },
  breakerFailures: {
    default: 10,
    about: "How many failures in a row count as an outage. 0 turns the circuit breaker off.",
  },
  breakerCooldownMs: {
    default: 3_000,
    about: "During an outage, how long calls fail at once before the API is tried again.",
  },
  maxConcurrency: {
    default: 16,
    about: "How many requests of one caller may run together. 0 means no limit.",
  },
  rateLimit: { default: 0, about: "How many requests a second one caller may send. 0 means no limit." },
  maxCachedBytes: {
    default: 1_000_000,
    about: "The largest response that is cached. 0 turns the cache off.",
  },
  filesDir: { default: "", about: "The folder from which files may be uploaded by path." },
  maxUploadBytes: { default: 50_000_000, about: "The largest file that may be uploaded from that folder." },
  caFile: {
    default: "",
    about: "A PEM file of further certificate authorities to trust, for the API and for a proxy.",
  },
  clientCertFile: { default: "", about: "A PEM file with the client certificate for the API." },
  clientKeyFile: {
    default: "",
    about: "A PEM file with that certificate's key, if the key is in a file of its own.",
  },
  clientKeyPassphrase: { default: "", about: "The passphrase of that key.", secret: true },
  tokenFile: {
    default: "",
    about:
      "The file that keeps the tokens from `login`, and rotated refresh tokens. If unset, it is ~/.intentgen/tokens.json.",
  },
} satisfies SettingsTable;

export type HttpSettings = Settings<typeof HTTP_SETTINGS> & {
  /** The name of a setting's variable, for messages. */
  variable(key: keyof typeof HTTP_SETTINGS | "baseUrl" | "tokenUrl" | "authorizationUrl"): string;
};
