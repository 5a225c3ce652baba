import type { SettingsTable } from "../settings.js";

export const OBSERVE_SETTINGS = {
  auditFile: { default: "", about: "Append a line to this file for each write." },
} satisfies SettingsTable;
