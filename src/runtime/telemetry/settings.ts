import type { SettingsTable } from "../settings.js";

export const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"] as const;

export const TELEMETRY_SETTINGS = {
  logLevel: {
    default: "info",
    about: "The least that is logged to stderr: info has a line for each call, debug for each request.",
    oneOf: LOG_LEVELS,
  },
  logValues: { default: false, about: "Put argument values, URLs and bodies into logs and audit lines." },
  auditFile: { default: "", about: "Append a line to this file for each write." },
} satisfies SettingsTable;
