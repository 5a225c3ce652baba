import { Failure } from "../../failure.js";
import { openConnection } from "../../http/connection.js";
import { canLogIn } from "../../http/variables.js";
import { createEnvironment, type Program } from "../../plan/program.js";
import { SettingError } from "../../settings.js";
import { createRedactor } from "../../telemetry/redactor.js";
import { valueAt } from "../../text/json.js";
import { printable } from "../../text/printable.js";
import { listed } from "../../text/words.js";
import { type LoginCommand, parseLoginFlags } from "./flags.js";
import type { LoginContext } from "./login.js";

type LoginProgram = Pick<Program, "prefix" | "settings" | "baseUrl" | "credentials">;

/** Runs `login` or `logout`. Progress goes to stderr, and the returned text says how it ended. */
export async function runLoginCommand(
  program: LoginProgram,
  command: LoginCommand,
  args: string[],
): Promise<{ text: string; isError?: boolean }> {
  try {
    const flags = parseLoginFlags(command, args);
    const credential = chooseCredential(program, flags.scheme);
    const environment = createEnvironment(program);
    const connection = openConnection(program, environment, createRedactor());
    const { logIn, logOut } = await import("./login.js");
    const say = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
    const context = { credential, environment, connection, flags, say };
    return { text: await (command === "login" ? logIn : logOut)(context).finally(connection.close) };
  } catch (error) {
    return { text: `${describeError(error).replace(/\.$/, "")}.`, isError: true };
  }
}

function chooseCredential({ credentials }: LoginProgram, scheme?: string): LoginContext["credential"] {
  const choices = Object.entries(credentials).flatMap(([name, one]) =>
    canLogIn(one) ? [{ name, credential: one }] : [],
  );
  if (choices.length === 0) {
    throw new SettingError(
      "This API has no OAuth flow with which a person can sign in. Set its credential in a variable, or declare the flow under `auth` in the manifest.",
    );
  }
  const chosen = choices.find(({ name, credential }) =>
    scheme === undefined ? choices.length === 1 || credential.isUsual : name === scheme,
  );
  if (chosen) return chosen.credential;
  throw new SettingError(
    `Choose a scheme with --scheme: ${listed(
      choices.map(({ name }) => name),
      "or",
    )}.`,
  );
}

/** openid-client keeps the issuer's words in an error's fields, and a network failure in its cause. */
function describeError(error: unknown): string {
  if (error instanceof Failure) {
    const remedy = error.report.suggestion?.replace(/([Aa])sk the user to /g, (_, a) =>
      a === "A" ? "Please " : "",
    );
    return [error.message, remedy].filter(Boolean).join(" ");
  }
  const [code, description] = [valueAt(error, ["error"]), valueAt(error, ["error_description"])];
  if (typeof code === "string")
    return `The issuer refused the sign-in: ${code}${description ? ` (${description})` : ""}`;
  if (!(error instanceof Error)) return String(error);
  if (error.cause instanceof Response) return `${error.message} (${error.cause.status})`;
  if (error.cause instanceof Failure) return describeError(error.cause);
  return error.cause instanceof Error ? `${error.message}: ${describeError(error.cause)}` : error.message;
}
