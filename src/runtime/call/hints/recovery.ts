// Hints that follow a failure.
import type { Hint } from "../../failure.js";
import type { Endpoint, Field, Values } from "../../plan/endpoint.js";
import { findMap } from "../../text/collections.js";
import { defined, mapValues, pickBy } from "../../text/json.js";
import type { OperationCall } from "../context/exchange.js";
import type { Invocation } from "../context/invocation.js";
import { pluralizeNoun } from "../context/naming.js";
import { carryValue, fillArguments, findLastId, listRequiredIds } from "./fill.js";
import { offer } from "./offer.js";
import { findRelated } from "./related.js";
import { getParentPlace, getTargets, toPlace } from "./targets.js";

const MAX_SEARCHES = 2;
const MAX_CANDIDATES = 40;

const isSearch = ({ path }: Endpoint): boolean => /\bsearch\b/.test(path) && !/^\/admin\b/.test(path);

/** After `not_found`: the lists of what the request named, from its innermost ID outwards. */
export async function hintSearches(call: Invocation, source: OperationCall): Promise<Hint[]> {
  const targets = await getTargets(call);
  const { endpoint } = source;
  const names = new Set([findLastId(endpoint) ?? "", ...listRequiredIds(endpoint).toReversed()]);
  const ids = [...names].flatMap((name) => endpoint.fields[name] ?? []).slice(0, MAX_SEARCHES);
  return ids.flatMap(({ name, resource = "", in: location }) => {
    const place = toPlace(endpoint.path.slice(0, endpoint.path.indexOf(`{${name}}`)));
    const others = targets.about(resource);
    const lists = [...(location === "path" ? targets.at(place) : []), ...others.filter(isSearch), ...others]
      .filter((list) => list.role === "list" && list !== endpoint)
      .slice(0, MAX_CANDIDATES)
      .filter((list) => listRequiredIds(list).every((id) => list.fields[id]?.resource !== resource));
    const hint = findMap(lists, (list) =>
      offer(targets, list, fillArguments(list, source, call.registry.schemas), `Find the right ${resource}.`),
    );
    return hint ?? [];
  });
}

/** After a write whose outcome is unknown: the read that would show whether it happened. */
export async function hintCheck(call: Invocation, source: OperationCall): Promise<Hint[]> {
  const targets = await getTargets(call);
  const { endpoint } = source;
  const { role, resource } = endpoint;
  const place = toPlace(endpoint.path);
  const above = targets.at(getParentPlace(place));
  const reads = [
    ...targets.at(place),
    ...(role === "act" ? above : []),
    ...(role === "create" ? [] : findRelated(targets, resource).reads),
    ...targets.about(resource).filter((read) => read.role === "list"),
    ...above,
  ];
  const sentIds = pickBy(source.values, (_, name) => listRequiredIds(endpoint).includes(name));
  // A list is narrowed by the write's IDs, as `GET /posts?space_id=` is after `POST /spaces/{id}/posts`.
  const narrow = (read: Endpoint): Values => {
    const filters = pickBy(read.fields, (field) => field.resource !== undefined && !field.required);
    const carry = (field: Field): unknown => carryValue(field, read, { endpoint, values: sentIds });
    return defined(mapValues(filters, carry));
  };
  const hint = findMap(reads.slice(0, MAX_CANDIDATES), (read) => {
    const required = fillArguments(read, source, call.registry.schemas);
    const values = required && { ...narrow(read), ...required };
    const id = findLastId(read);
    if (id !== undefined && values?.[id] === undefined) return undefined;
    const seen = read.role === "list" ? pluralizeNoun(read.resource) : read.resource;
    const found = offer(targets, read, values, `Check the ${seen} to see whether it happened.`);
    return found?.needs ? undefined : found;
  });
  return hint ? [hint] : [];
}
