import { prose } from "../openapi/prose.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";

/** Words as a name that every client takes; empty where none of their letters has a Latin form. */
export function toSnakeName(words: readonly string[]): string {
  return words
    .join("_")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "_")
    .replace(/^_|_$/g, "");
}

/** The spec's text on one line, in a form that no manifest evaluates. */
export const makeInert = (text: string, maxLength: number): string =>
  prose(text, maxLength).replace(/\$(?=\{\{)/g, "$ ");

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** The first option that is not taken, or else the first with a number. */
export function claimFreeName(options: string[], taken: Set<string>): string {
  let name = options.find((option) => !taken.has(option));
  for (let count = 2; name === undefined || taken.has(name); count++) name = `${options[0]}_${count}`;
  taken.add(name);
  return name;
}

/** An operation's name in a manifest: its ID, unless that would not be read back as it was written. */
export const operationName = ({ id, method, path }: Endpoint): string =>
  /^\s|\s$|\$\{\{/.test(id) ? `${method} ${path}` : id;
