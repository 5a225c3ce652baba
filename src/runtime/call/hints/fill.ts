// Fills a hinted operation's arguments from the call that was just made and from its response.

import type { Endpoint, Field, Values } from "../../plan/endpoint.js";
import { flatten, type Schemas } from "../../plan/schema.js";
import { templateNames } from "../../plan/uri-template.js";
import { findMap } from "../../text/collections.js";
import { isRecord, own, valueAt } from "../../text/json.js";
import { memoize } from "../../text/memoize.js";
import { words } from "../../text/words.js";
import { takesList } from "../arguments/check.js";
import type { OperationCall } from "../context/exchange.js";

/** The resource that a hint is about, and the target's argument that takes its ID. */
export interface Anchor {
  argument: string;
  resource: string;
  record: Values;
  isRequested?: boolean;
}

/** The arguments that hold an ID and that a call cannot do without: those in the path first, in its order. */
export const listRequiredIds = memoize(({ path, fields }: Endpoint): readonly string[] => {
  const order = templateNames(path);
  const rank = (field?: Field): number => (field?.in === "path" ? order.indexOf(field.name) : order.length);
  return Object.keys(fields)
    .filter((name) => fields[name]?.required && fields[name].resource !== undefined)
    .sort((a, b) => rank(fields[a]) - rank(fields[b]));
});

/** The argument that says which resource an operation is aimed at. Some specs mark none as required. */
export function findLastId(endpoint: Endpoint): string | undefined {
  const { fields, role, resource } = endpoint;
  const required = listRequiredIds(endpoint);
  const isOwn = (name: string): boolean => role !== "list" && fields[name]?.resource === resource;
  return (
    required.findLast((name) => fields[name]?.in === "path") ??
    required.find(isOwn) ??
    Object.keys(fields).find(isOwn) ??
    required[0]
  );
}

/** The argument of an operation that takes a resource's ID. */
export function findAnchor(target: Endpoint, resource: string): string | undefined {
  const last = findLastId(target);
  if (target.fields[last ?? ""]?.resource === resource) return last;
  const outsidePath = Object.entries(target.fields).filter(([, field]) => field.in !== "path");
  // An argument such as `uri` or `ids` may take several resources, which its description names.
  const isDescribed = ({ name, required, schema }: Field): boolean =>
    required === true &&
    /^(id|uri)s?$/.test(name) &&
    ` ${words(schema.description ?? "").join(" ")}`.includes(` ${resource}`);
  return outsidePath.find(([, field]) =>
    field.resource ? field.resource === resource : isDescribed(field),
  )?.[0];
}

/**
 * Gives the anchor's ID and the target's required arguments, as far as they are known. Returns nothing if an ID
 * is not known, since a hint that sends the model looking for one saves it nothing.
 */
export function fillArguments(
  target: Endpoint,
  source: OperationCall,
  schemas: Schemas,
  anchor?: Anchor,
): Values | undefined {
  const values: Values = {};
  for (const address of listAddresses(target, anchor?.argument)) {
    const isAnchor = address.some(([name]) => name === anchor?.argument);
    const resource = findMap(address, ([, field]) => field.resource);
    const carry = (field: Field): unknown => carryValue(field, target, source);
    const record = isAnchor ? anchor?.record : findReference(anchor?.record, resource);
    const read = (field: Field): unknown => readKey(field, record);
    // An anchor's ID must not fill a second argument too, as in "merge this into itself".
    const mayCarry = isAnchor
      ? anchor?.isRequested
      : !resource || resource !== anchor?.resource || !anchor.isRequested;
    const found = (mayCarry ? fillAddress(address, carry) : undefined) ?? fillAddress(address, read);
    const kind = anchor && !found ? findKind(address, anchor.resource, schemas) : undefined;
    const isSupplied = address.every(
      ([, field]) => field.fixed !== undefined || field.defaultName !== undefined,
    );
    const isId = isAnchor || (!isSupplied && (resource !== undefined || address[0]?.[1].in === "path"));
    if (!found && !kind && isId) return undefined;
    for (const [name, field] of address) {
      const value = (found ?? kind)?.[name];
      if (value !== undefined) values[name] = takesList(field.schema, schemas) ? [value].flat() : value;
    }
  }
  return values;
}

/** Arguments that name one resource together, as `{owner}/{repo}` do, and so must come from one place. */
type Address = [name: string, field: Field][];

function listAddresses({ path, fields }: Endpoint, anchor?: string): Address[] {
  const needed = Object.entries(fields).filter(([name, field]) => field.required || name === anchor);
  const inPath = (path.match(/\{[^}]*\}(\/\{[^}]*\})*/g) ?? []).flatMap((run) => {
    const address = templateNames(run).flatMap((name) =>
      needed.filter(([, field]) => field.in === "path" && field.name === name),
    );
    const ids = address.filter(([, field]) => field.resource);
    return ids.length > 1 ? address.map((one) => [one]) : [address];
  });
  return [...inPath, ...needed.filter(([, field]) => field.in !== "path").map((one) => [one])];
}

function fillAddress(address: Address, find: (field: Field) => unknown): Values | undefined {
  const entries = address.map(([name, field]) => [name, find(field)]);
  return entries.every(([, value]) => isKey(value)) ? Object.fromEntries(entries) : undefined;
}

const isKey = (value: unknown): boolean => value !== undefined && value !== "" && typeof value !== "object";

/** The value that the call just made had for the same ID, or for a plain setting such as a tenant. */
export function carryValue(wanted: Field, target: Endpoint, { endpoint, values }: OperationCall): unknown {
  const lead = ({ path }: Endpoint, { name }: Field): string =>
    path.slice(0, path.indexOf(`{${name}}`)).replace(/\{[^}]*\}/g, "{}");
  const isSamePlace = (given: Field): boolean =>
    given.in === "path" && wanted.in === "path" && lead(endpoint, given) === lead(target, wanted);
  const isSameValue = (given: Field): boolean =>
    wanted.resource === undefined
      ? given.name === wanted.name && given.in === wanted.in && given.in !== "body" && given.in !== "payload"
      : given.name === wanted.name || (given.property !== undefined && given.property === wanted.property);
  const given = Object.entries(endpoint.fields).filter(
    ([name, field]) => field.resource === wanted.resource && own(values, name) !== undefined,
  );
  const same =
    given.find(([, field]) => isSamePlace(field)) ?? given.findLast(([, field]) => isSameValue(field));
  return same && values[same[0]];
}

const NAMES = ["login", "username", "slug", "name", "key", "id"];

/** The value in a resource's record that a field takes. */
function readKey(field: Field, record: Values | undefined): unknown {
  const key = findKeyPath(field, record);
  return key && valueAt(record, key);
}

export function findKeyPath({ property, name }: Field, record: Values | undefined): string[] | undefined {
  const keys = [property ?? name, name, name.replace(/s$/, "")];
  // A part of an address may be a resource of its own, as a repository's `owner` is.
  const paths = [
    ...keys.map((key) => key.split(".")),
    ["metadata", property ?? name],
    ...NAMES.map((key) => [name, key]),
  ];
  return paths.find((path) => isKey(valueAt(record, path)));
}

/** What a record says of another resource, such as its parent: `project_id`, or a nested `project`. */
export function findReference(record: Values | undefined, resource: string | undefined): Values | undefined {
  return findMap(resource === undefined ? [] : Object.entries(record ?? {}), ([key, value]) => {
    const name = words(key).join(" ");
    if (name === `${resource} id`) return { id: value };
    return name === resource && isRecord(value) ? value : undefined;
  });
}

/** An argument that takes IDs of several resources comes with one that says which, such as `type: artist`. */
function findKind([entry]: Address, resource: string, schemas: Schemas): Values | undefined {
  const kind = entry && flatten(entry[1].schema, schemas).enum?.find((option) => option === resource);
  return entry && kind !== undefined ? { [entry[0]]: kind } : undefined;
}
