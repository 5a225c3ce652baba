import { Failure } from "../../failure.js";
import type { HttpSettings } from "../settings.js";
import { inSeconds } from "../waiting.js";

const UNTRUSTED = /CERT|UNABLE_TO_VERIFY|INVALID_CA/;
const CERTIFICATE_WANTED = /alert.(certificate|bad.certificate|unknown.ca|handshake.failure)/i;

export const CHECK_PROXY =
  "Ask the user to check HTTPS_PROXY, HTTP_PROXY and ALL_PROXY, or to name the API's host in NO_PROXY.";

const CAUSES: Record<string, string> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "the connection was dropped",
  EPIPE: "the connection was dropped",
  ENOTFOUND: "its host name is not known",
  EAI_AGAIN: "its host name could not be looked up",
  ETIMEDOUT: "the connection timed out",
};

export function networkFault(
  error: NodeJS.ErrnoException,
  peer: string,
  { variable }: HttpSettings,
): Failure {
  const code = error.code ?? "";
  if (CERTIFICATE_WANTED.test(error.message)) {
    return new Failure("auth", `${peer} refused the TLS handshake; it may want a client certificate.`, {
      suggestion: `Ask the user to check ${variable("clientCertFile")} and ${variable("clientKeyFile")}.`,
    });
  }
  if (UNTRUSTED.test(code)) {
    return new Failure("internal", `The certificate of ${peer} is not trusted: ${error.message}.`, {
      suggestion: `Ask the user to check ${variable("baseUrl")}, or to set ${variable("caFile")} for a private authority.`,
    });
  }
  if (code === "EPROTO" || code.startsWith("ERR_SSL")) {
    return new Failure("internal", `${peer} does not speak TLS as expected (${code}).`, {
      suggestion: `Ask the user to check the scheme and port in ${variable("baseUrl")}.`,
    });
  }
  const cause = CAUSES[code] ? `${CAUSES[code]} (${code})` : error.message || code;
  return new Failure("transient", `No response came from ${peer}: ${cause}.`, {
    isRetryable: true,
    suggestion: `Try again in a moment. If it goes on, ask the user whether the API is running and ${variable("baseUrl")} is right.`,
  });
}

export function timedOut(peer: string, { requestTimeoutMs, variable }: HttpSettings): Failure {
  return new Failure("timeout", `${peer} gave no complete response within ${inSeconds(requestTimeoutMs)}.`, {
    isRetryable: true,
    suggestion: `Try again, asking for less. If the API is just slow, the user can raise ${variable("requestTimeoutMs")}.`,
  });
}

export function tooLarge({ maxResponseBytes, variable }: HttpSettings): Failure {
  const message = `The response is too large: it passes the limit of ${maxResponseBytes} bytes.`;
  return new Failure("validation", message, {
    suggestion: `Ask for less, with a filter or a smaller page. The user can raise ${variable("maxResponseBytes")}.`,
  });
}

export function proxyRefusal(status: number, peer: string): Failure {
  const isRetryable = status >= 500;
  const message = `No connection could be made to ${peer}: the proxy answered ${status}.`;
  return new Failure(isRetryable ? "transient" : "internal", message, {
    isRetryable,
    suggestion: CHECK_PROXY,
  });
}
