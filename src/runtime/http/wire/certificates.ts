import { readFileSync } from "node:fs";
import type { SecureContext } from "node:tls";
import { Failure } from "../../failure.js";
import { SettingError } from "../../settings.js";
import type { HttpSettings } from "../settings.js";

/** Returns undefined if Node's defaults will do. An `anonymous` context has no client certificate. */
export type Certificates = (anonymous?: boolean) => Promise<SecureContext | undefined>;

/** Reads the files at once, so that a wrong path stops the start. Parsing them waits for the first request. */
export function loadCertificates(settings: HttpSettings): Certificates {
  const { variable, clientKeyPassphrase } = settings;
  const ca = readPem(settings, "caFile");
  const cert = readPem(settings, "clientCertFile");
  const key = readPem(settings, "clientKeyFile") ?? cert;
  const contexts = new Map<boolean, SecureContext>();

  return async (anonymous) => {
    const isIdentified = Boolean(cert) && !anonymous;
    if (!ca && !isIdentified) return undefined;
    const { createSecureContext, rootCertificates } = await import("node:tls");
    try {
      const identity = isIdentified && { cert, key, passphrase: clientKeyPassphrase || undefined };
      const context =
        contexts.get(isIdentified) ??
        createSecureContext({ ca: ca && [...rootCertificates, ca], ...identity });
      contexts.set(isIdentified, context);
      return context;
    } catch (error) {
      throw new Failure("auth", `The client certificate cannot be used: ${(error as Error).message}.`, {
        suggestion: `Ask the user to check ${variable("clientKeyFile")} and ${variable("clientKeyPassphrase")}.`,
      });
    }
  };
}

function readPem(
  settings: HttpSettings,
  key: "caFile" | "clientCertFile" | "clientKeyFile",
): string | undefined {
  if (!settings[key]) return undefined;
  try {
    const text = readFileSync(settings[key], "utf8");
    if (text.includes("-----BEGIN ")) return text;
    throw new Error("it holds no PEM block");
  } catch (error) {
    const cause = (error as Error).message;
    throw new SettingError(
      `${settings.variable(key)} cannot be read (${cause}). Set it to the path of a PEM file.`,
    );
  }
}
