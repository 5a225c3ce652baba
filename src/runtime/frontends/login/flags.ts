import { parseArgs } from "node:util";
import { SettingError } from "../../settings.js";

/** Each flag, with the name of its value where it takes one. `logout` takes only `scheme`. */
export const LOGIN_FLAGS = {
  "client-id": { value: "id", about: "the OAuth client's ID, in place of its variable" },
  scope: { value: "scopes", about: "the scopes to ask for, in place of those that the operations need" },
  device: { about: "show a code to enter on any device, in place of a redirect to this machine" },
  "redirect-uri": {
    value: "url",
    about: "the loopback URL that the client has registered (default: http://127.0.0.1:<free port>/callback)",
  },
  issuer: { value: "url", about: "read the OAuth URLs from this issuer's metadata, in place of the spec's" },
  "no-browser": { about: "print the sign-in page's URL without opening it" },
  scheme: { value: "name", about: "the security scheme, where the API has several" },
} satisfies Record<string, { value?: string; about: string }>;

type Table = typeof LOGIN_FLAGS;
export type LoginFlags = { [Name in keyof Table]?: Table[Name] extends { value: string } ? string : boolean };

export const LOGIN_COMMANDS = {
  login: "sign in to the API with OAuth, and save the tokens where the server finds them",
  logout: "remove the tokens that login saved",
};

export type LoginCommand = keyof typeof LOGIN_COMMANDS;

/** A command's flags, each written as in its help, such as `--scope <scopes>`. */
export function listLoginFlags(command: LoginCommand): { name: string; usage: string; about: string }[] {
  return Object.entries(LOGIN_FLAGS)
    .filter(([name]) => command === "login" || name === "scheme")
    .map(([name, flag]) => ({
      name,
      usage: `--${name}${"value" in flag ? ` <${flag.value}>` : ""}`,
      about: flag.about,
    }));
}

export function parseLoginFlags(command: LoginCommand, args: string[]): LoginFlags {
  const options = listLoginFlags(command).map(({ name, usage }) => [
    name,
    { type: usage.includes("<") ? "string" : "boolean" },
  ]);
  try {
    return parseArgs({ args, options: Object.fromEntries(options) }).values as LoginFlags;
  } catch (error) {
    const [reason] = (error as Error).message.split(/\.\s/);
    throw new SettingError(`${reason}. Add --help to see the flags.`);
  }
}
