import { CALL_SETTINGS } from "./call/context/settings.js";
import { SERVE_SETTINGS } from "./frontends/mcp/settings.js";
import { HTTP_SETTINGS } from "./http/settings.js";
import { SCRIPT_SETTINGS } from "./sandbox/settings.js";
import type { SettingsTable } from "./settings.js";
import { STORE_SETTINGS } from "./store/settings.js";
import { TELEMETRY_SETTINGS } from "./telemetry/settings.js";

export const ALL_SETTINGS: SettingsTable = {
  ...CALL_SETTINGS,
  ...SCRIPT_SETTINGS,
  ...HTTP_SETTINGS,
  ...TELEMETRY_SETTINGS,
  ...SERVE_SETTINGS,
  ...STORE_SETTINGS,
};
