import type { SettingsTable } from "../settings.js";

export const STORE_SETTINGS = {
  redisUrl: {
    default: "",
    secret: true,
    about: "Keep state in this Redis (redis:// or rediss://), so that any replica can take any call.",
  },
  redisPrefix: {
    default: "",
    about: "The text at the start of every Redis key. If unset, it is the server's name.",
  },
  redisTimeoutMs: { default: 1000, about: "How long Redis may take before it counts as down." },
} satisfies SettingsTable;
