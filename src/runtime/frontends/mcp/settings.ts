import {
  type Environment,
  readSettings,
  type Settings,
  type SettingsTable,
  variableName,
} from "../../settings.js";

/** Each key starts with `mcp`, so that no variable can be the same as that of an API's credential. */
export const SERVE_SETTINGS = {
  mcpUrl: {
    default: "",
    about: "The URL at which clients reach the server, such as https://tools.example.com/mcp.",
  },
  mcpAllowedHosts: {
    default: "",
    about: "Further host names that the server answers to, separated by commas.",
  },
  mcpAllowedOrigins: {
    default: "",
    about: "Origins whose web pages may call the server, separated by commas.",
  },
  mcpMaxBodyBytes: { default: 4_194_304, about: "The largest request that a client may send over HTTP." },
  mcpRequestsPerMinute: {
    default: 6000,
    about: "How many HTTP requests one caller may make in a minute; 0 for no limit.",
  },
  mcpShutdownMs: { default: 55_000, about: "How long calls under way may take to finish after SIGTERM." },
  mcpAllowAnonymous: { default: false, about: "Serve beyond loopback with no sign-in." },
  mcpToken: {
    default: "",
    secret: true,
    about: "The bearer token that clients must send. Several, separated by commas, are several callers.",
  },
  mcpIssuer: { default: "", about: "The OAuth issuer whose JWTs clients must send." },
  mcpAudience: { default: "", about: "The audience that a JWT must name. The server's URL where unset." },
  mcpJwksUrl: { default: "", about: "Where the issuer's keys are. Read from its metadata where unset." },
  mcpScopePrefix: { default: "mcp:", about: "Leads the name of every scope, as in mcp:read." },
  mcpCredentials: {
    default: "server",
    oneOf: ["server", "header", "exchange"],
    about:
      "Whose credential reaches the API: the server's, one in the caller's header, or one from token exchange.",
  },
  mcpExchangeUrl: {
    default: "",
    about: "The token endpoint for token exchange. Read from the issuer's metadata where unset.",
  },
  mcpExchangeClientId: { default: "", about: "The server's client ID for token exchange." },
  mcpExchangeClientSecret: {
    default: "",
    secret: true,
    about: "The server's client secret for token exchange.",
  },
  mcpExchangeAudience: { default: "", about: "The `audience` to ask for in token exchange." },
  mcpExchangeResource: { default: "", about: "The `resource` to ask for in token exchange." },
  mcpExchangeScope: { default: "", about: "The `scope` to ask for in token exchange." },
} satisfies SettingsTable;

export interface ServeSettings extends Settings<typeof SERVE_SETTINGS> {
  /** The variable behind a setting, for messages. */
  variable(key: keyof typeof SERVE_SETTINGS): string;
}

export function readServeSettings(environment: Environment): ServeSettings {
  return {
    ...readSettings(SERVE_SETTINGS, environment),
    variable: (key) => variableName(environment.prefix, key),
  };
}
