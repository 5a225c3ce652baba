import type { Settings, SettingsTable } from "../settings.js";

export const SCRIPT_SETTINGS = {
  scripts: {
    default: true,
    about: "Set this to false to turn scripts off. They are on only where the manifest has `scripts: true`.",
  },
  scriptTimeoutMs: {
    default: 10_000,
    about: "How long a script may compute. The time that it waits for the API does not count.",
  },
  scriptMemoryBytes: { default: 268_435_456, about: "How much memory one script may use." },
  scriptSourceBytes: { default: 65_536, about: "How long a script's text may be." },
  scriptOutputBytes: { default: 1_048_576, about: "How much a script may return and log, together." },
  scriptConcurrency: { default: 4, about: "How many scripts run together. The others wait for their turn." },
} satisfies SettingsTable;

export type ScriptSettings = Settings<typeof SCRIPT_SETTINGS>;
