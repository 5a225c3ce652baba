import { listed } from "../../text/words.js";
import type { Caller } from "../../types.js";
import type { ResolvedCredential } from "./credential.js";

/** One way to sign in that is not set up. */
export interface MissingCredential {
  /** The variables that are not set, in words. */
  variables: string;
  loginCommand?: string;
}

/** What to do about credentials that the API or its issuer refused. `others` are further things to check. */
export function adviseOnCredentials(resolved: ResolvedCredential[], ...others: string[]): string {
  const { login, loginCommand } = resolved.find((one) => one.loginCommand) ?? {};
  if (login) return `Ask the user to sign in again by running ${loginCommand}.`;
  const variables = resolved.flatMap(({ variable, parts }) =>
    Object.keys(parts).map((suffix) => variable + suffix),
  );
  const check = `Ask the user to check ${listed([...variables, ...others]) || "the client certificate"}`;
  // A token in a variable wins over a sign-in.
  const hasToken = resolved.some(({ parts }) => parts[""] || parts._REFRESH_TOKEN);
  if (!loginCommand) return `${check}.`;
  return `${check}, or to ${hasToken ? "unset the token and " : ""}sign in by running ${loginCommand}.`;
}

export function adviseOnMissing({ variables, loginCommand }: MissingCredential, caller: Caller): string {
  if (caller.credential)
    return `Ask the user to have their client send their own credential for ${variables}.`;
  const set = `set ${variables} in the server's environment, and to restart it`;
  return loginCommand
    ? `Ask the user to sign in by running ${loginCommand}, and then call again. Or ask them to ${set}.`
    : `Ask the user to ${set}.`;
}

/** The suggestion for a request that the API refused. `unused` is a credential that it could have carried. */
export function adviseOnRefusal(
  resolved: ResolvedCredential[],
  caller: Caller,
  unused?: MissingCredential,
): string {
  if (resolved.length > 0) {
    const remedy = caller.credential
      ? "Ask the user to check the API credential that their client sends."
      : adviseOnCredentials(resolved);
    return `${remedy} Trying again will not help until then.`;
  }
  if (unused) return `No credential was sent. ${adviseOnMissing(unused, caller)}`;
  return "No credential was sent, as the spec asks for none here. The user can declare one under `auth` in the manifest.";
}
