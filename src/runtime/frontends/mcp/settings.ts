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
    about: "How many HTTP requests one caller may make in a minute. 0 means no limit.",
  },
  mcpShutdownMs: { default: 55_000, about: "How long calls under way may take to finish after SIGTERM." },
  mcpAllowAnonymous: {
    default: false,
    about: "Allow the server to listen beyond loopback although clients do not sign in.",
  },
  mcpToken: {
    default: "",
    secret: true,
    about:
      "The bearer token that clients must send. You can list several, separated by commas, and each is then a caller of its own.",
  },
  mcpIssuer: { default: "", about: "The OAuth issuer whose JWTs clients must send." },
  mcpAudience: { default: "", about: "The audience that a JWT must name. If unset, it is the server's URL." },
  mcpJwksUrl: {
    default: "",
    about: "The URL of the issuer's keys. If unset, it is read from the issuer's metadata.",
  },
  mcpScopePrefix: { default: "mcp:", about: "The text at the start of every scope's name, as in mcp:read." },
  mcpCredentials: {
    default: "server",
    oneOf: ["server", "header", "exchange"],
    about:
      "Whose credential reaches the API: the server's, one in the caller's header, or one from token exchange.",
  },
  mcpExchangeUrl: {
    default: "",
    about: "The token endpoint for token exchange. If unset, it is read from the issuer's metadata.",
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
