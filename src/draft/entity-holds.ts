import { inferRecord, isPerson } from "../infer/resources/entity.js";
import { chooseKey, isPlainName, type KeySource, takesPlainName } from "../infer/resources/entity-key.js";
import { splitName } from "../infer/resources/keys.js";
import { inferRoles } from "../infer/resources/roles.js";
import { classifySchema, getElementSchema } from "../infer/responses/shapes.js";
import type { Api } from "../openapi/api.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import { requiredNames } from "../runtime/plan/route.js";
import { flatten } from "../runtime/plan/schema.js";
import { groupBy, sortByScore } from "../runtime/text/collections.js";
import { splitLastSegment, type Taker } from "./entity-lists.js";

const SELF = /^(me|self|myself|whoami|(current|authenticated)( \w+)?)$/;
const PERSON_ROLE =
  /^(assignee|assigned to|reviewer|watcher|author|creator|poster|reporter|mentioned|\w+ed by)$/;

/** The operation that reads the caller's own record, such as `GET /me` or `GET /users/current`. */
export function findCurrentUser(api: Api, endpoints: Endpoint[]): Endpoint | undefined {
  const found = endpoints.filter((endpoint) => {
    const { method, risk, role, resource, fields } = endpoint;
    const last = splitLastSegment(endpoint).join(" ");
    const isPlainRead =
      method === "GET" && risk === "read" && role !== "list" && requiredNames(fields).length === 0;
    // A `/user` that takes an ID in its query reads anyone.
    const isSelf =
      SELF.test(last) || (last === "user" && !Object.values(fields).some((field) => field.in === "query"));
    return isPlainRead && isSelf && isPerson(resource) && inferRecord(endpoint, api).id !== undefined;
  });
  return sortByScore(found, ({ path }) => -path.length)[0];
}

/** The arguments that might be for `holds`, by the noun in their names: those that say neither ID nor another key. */
export const groupByNoun = (all: Taker[]): Map<string, Taker[]> =>
  groupBy(all, ({ field }) => {
    const { noun, key } = splitName(field.name);
    return key === "" || key === "id" ? [noun] : [];
  });

/**
 * The arguments that hold a resource although the compiler would not infer it, such as a user's `assignees`.
 * A filter that takes a plain name is only checked for typos, which needs a list that `hasAll` the records.
 */
export function findHeldFields(
  api: Api,
  byNoun: Map<string, Taker[]>,
  source: KeySource,
  { isUser, hasAll }: { isUser: boolean; hasAll: boolean },
): Taker[] {
  const { schemas } = api;
  const { resource } = source;
  const isRole = (noun: string): boolean =>
    PERSON_ROLE.test(noun) && [undefined, resource, noun].includes(inferRoles(api).get(noun));
  const nouns = [
    ...(PERSON_ROLE.test(resource) ? [] : [resource]),
    ...(isUser ? [...byNoun.keys()].filter(isRole) : []),
  ];
  return nouns.flatMap((noun) =>
    [...groupBy(byNoun.get(noun) ?? [], ({ field }) => [field.name]).values()].flatMap((takers) => {
      const plain = takers.filter(({ field }) => {
        const element = getElementSchema(field.schema, schemas);
        return (
          ["text", "number"].includes(classifySchema(element, schemas)) && !flatten(element, schemas).enum
        );
      });
      const added = plain.filter(({ field }) => field.resource !== resource);
      const choices = added.map(({ field }) => ({ field, ...chooseKey(field, source, schemas) }));
      // `holds` goes by name alone, so one argument of that name with another meaning rules the name out.
      const isUnclear =
        plain.some(
          ({ field }) =>
            field.date ||
            ![undefined, resource, splitName(field.name).key === "" ? noun : resource].includes(
              field.resource,
            ),
        ) ||
        choices.some(
          ({ field, key, basis }) =>
            basis === "assumed" || (noun === resource && basis === "usual" && !takesPlainName(field, key)),
        );
      const isNeeded = choices.some(
        ({ field, key, basis }) =>
          (noun !== resource || basis === "stated") &&
          !takesPlainName(field, key) &&
          (hasAll || !isPlainName(key)),
      );
      return isNeeded && !isUnclear ? added : [];
    }),
  );
}
