import type { Api } from "../../openapi/api.js";
import { memoize } from "../../runtime/text/memoize.js";
import { inferOperations } from "../operations/operation-info.js";
import { getElementSchema, propertiesIn } from "../responses/shapes.js";
import { splitName } from "./keys.js";
import { inferVocabulary } from "./vocabulary.js";

/** The resource behind each noun that responses use for it: "assignee" is a user where every `assignee` is one. */
export const inferRoles = memoize((api: Api): Map<string, string | undefined> => {
  const vocabulary = inferVocabulary(api);
  const records = new Set(
    inferOperations(api).flatMap(({ item }) => (item ? propertiesIn(item.schema, api.schemas) : [])),
  );
  const roles = new Map<string, string | undefined>();
  for (const [name, schema] of [...records].flatMap(Object.entries)) {
    const { noun, key } = splitName(name);
    const resource = key === "" ? vocabulary.findBySchema(getElementSchema(schema, api.schemas)) : undefined;
    if (resource) roles.set(noun, !roles.has(noun) || roles.get(noun) === resource ? resource : undefined);
  }
  return roles;
});
