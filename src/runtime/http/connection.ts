import type { Plan } from "../plan/plan.js";
import { type Environment, readSettings, variableName } from "../settings.js";
import type { Redactor } from "../telemetry/redactor.js";
import { LoginSlot } from "./auth/login.js";
import { TokenFile } from "./auth/token-file.js";
import { hasHost, readUrlVariable } from "./request/base-url.js";
import { HTTP_SETTINGS, type HttpSettings } from "./settings.js";
import { loadCertificates } from "./wire/certificates.js";
import { createConnectors } from "./wire/connectors.js";
import { nodeWire } from "./wire/node-wire.js";
import type { Wire } from "./wire/wire.js";

/** What the API client and `login` share: the settings, the network and the token file. */
export interface ApiConnection {
  settings: HttpSettings;
  wire: Wire;
  /** The origin of the API, if the spec or the environment gives one. */
  origin?: string;
  tokenFile: TokenFile;
  /** Where the sign-in for a credential is saved. `variable` is its name in full. */
  findLoginSlot(variable: string): LoginSlot;
  close(): void;
}

/** Throws a `SettingError` for a URL or certificate setting that cannot work. */
export function openConnection(
  plan: Pick<Plan, "baseUrl">,
  environment: Environment,
  redactor: Redactor,
): ApiConnection {
  const settings: HttpSettings = {
    ...readSettings(HTTP_SETTINGS, environment),
    variable: (key) => variableName(environment.prefix, key),
  };
  redactor.addSecret(settings.clientKeyPassphrase);
  const connectors = createConnectors(loadCertificates(settings), redactor);
  const baseUrl = readUrlVariable(environment, "baseUrl") ?? plan.baseUrl;
  const origin = hasHost(baseUrl) ? new URL(baseUrl).origin : undefined;
  const tokenFile = new TokenFile(settings);
  return {
    settings,
    wire: nodeWire(connectors, settings),
    origin,
    tokenFile,
    findLoginSlot: (variable) => new LoginSlot(tokenFile, variable, origin ?? ""),
    close: connectors.close,
  };
}
