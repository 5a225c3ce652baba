import type { SettingsTable } from "../settings.js";

export const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"] as const;

export const TELEMETRY_SETTINGS = {
  logLevel: {
    default: "info",
    about:
      "The lowest level that is logged to stderr. At info there is a line for each call, and at debug also one for each request.",
    oneOf: LOG_LEVELS,
  },
  logValues: { default: false, about: "Put argument values, URLs and bodies into logs and audit lines." },
  auditFile: { default: "", about: "Append a line to this file for each write." },
} satisfies SettingsTable;
