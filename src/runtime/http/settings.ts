import type { SettingsTable } from "../settings.js";

export const HTTP_SETTINGS = {
  requestTimeoutMs: { default: 20_000, about: "How long one request may take, its body included." },
} satisfies SettingsTable;
