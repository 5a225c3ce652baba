// A compound is one argument that stands for several inputs, as "acme/shop" does for `owner` and `repo`.

import { own, pickBy } from "../text/json.js";
import type { Values } from "./endpoint.js";
import type { Route } from "./tool.js";
import { templateNames } from "./uri-template.js";

type Compounded = Pick<Route, "compounds">;

/** The compound that an input is part of. */
export const findCompound = ({ compounds = {} }: Compounded, input: string): string | undefined =>
  Object.keys(compounds).find((name) => templateNames(compounds[name] ?? "").includes(input));

/** "owner/repo" for `{owner}/{repo}`. */
export const showForm = (template: string): string => template.replace(/[{}]/g, "");

/** Inputs by the names that the tool lists. */
export const toListedNames = (route: Compounded, inputs: string[]): string[] => [
  ...new Set(inputs.map((input) => findCompound(route, input) ?? input)),
];

/** Replaces each compound by its parts. A value with fewer parts fills the last ones: "shop" is only the `repo`. */
export function splitCompounds({ compounds = {} }: Compounded, given: Values): Values {
  let values = given;
  for (const [name, template] of Object.entries(compounds)) {
    const value = own(values, name);
    if (value === undefined) continue;
    values = { ...pickBy(values, (_, key) => key !== name), ...splitValue(template, value) };
  }
  return values;
}

function splitValue(template: string, value: unknown): Values {
  const names = templateNames(template);
  const separators = template.split(/\{[^{}]+\}/).slice(1, -1);
  const pieces: unknown[] = [];
  let rest = value;
  for (const separator of separators) {
    const at = typeof rest === "string" ? rest.indexOf(separator) : -1;
    if (at < 0) continue;
    // "#12" for `{repo}#{number}` leaves the first part out.
    if (at > 0 || pieces.length > 0) pieces.push(String(rest).slice(0, at));
    rest = String(rest).slice(at + separator.length);
  }
  pieces.push(rest);
  return Object.fromEntries(names.slice(-pieces.length).map((name, index) => [name, pieces[index]]));
}

/** The inverse of `splitCompounds`, for calls that are shown to the model. */
export function joinCompounds({ compounds = {} }: Compounded, given: Values): Values {
  let values = given;
  for (const [name, template] of Object.entries(compounds)) {
    const names = templateNames(template);
    const first = names.findIndex((part) => own(values, part) !== undefined);
    if (first < 0 || names.slice(first).some((part) => own(values, part) === undefined)) continue;
    const joined = template
      .slice(template.indexOf(`{${names[first]}}`))
      .replace(/\{([^{}]+)\}/g, (_, part) => String(values[part]));
    values = { [name]: joined, ...pickBy(values, (_, key) => !names.includes(key)) };
  }
  return values;
}
