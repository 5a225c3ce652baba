import { canAggregate } from "../../compile/tool/aggregate.js";
import { isWordFor } from "../../infer/resources/keys.js";
import { findMap } from "../../infer/text/collections.js";
import { extractNoun, splitWords } from "../../infer/text/nouns.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import type { Api } from "../../openapi/api.js";
import { flatten, getProperties, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import { defined, own, pickBy } from "../../runtime/text/json.js";
import type { Group } from "../group/group.js";
import type { Candidate } from "../select/candidates.js";
import { draftArguments } from "./arguments.js";

/** A body with more fields than this is not a wrapper around one of them. */
const MAX_BODY_FIELDS = 3;

/** The keys that let a tool do a whole task in one call, each where it fits. */
export function draftIntentKeys(group: Group, api: Api): Partial<ManifestTool> {
  const overrides = draftArguments(group);
  return defined({
    // Counting by eye goes wrong where a list has pages.
    aggregate: group.choices.some(({ endpoint }) => endpoint.paging && canAggregate(endpoint)) || undefined,
    unwrap: findMap(
      group.choices.filter(({ endpoint }) => endpoint.resource === group.resource),
      (choice) => findWrapper(choice, api.schemas),
    ),
    arguments: Object.keys(overrides).length > 0 ? overrides : undefined,
  });
}

/** The object that holds all of a body, as `ticket` does in `{ "ticket": { "subject": "…" } }`. */
function findWrapper({ endpoint }: Candidate, schemas: Schemas): string | undefined {
  const listWritable = (schema: Schema): Record<string, Schema> =>
    pickBy(getProperties(schema, schemas), (property) => !flatten(property, schemas).readOnly);
  const body = Object.entries(endpoint.fields).filter(([, field]) => field.in === "body");
  if (body.length > MAX_BODY_FIELDS) return undefined;
  return findMap(body, ([name, { schema }]) => {
    const isWrapper = name === "data" || isWordFor(extractNoun(splitWords(name)), endpoint.resource);
    // The fields of a union depend on each other, so they stay together.
    const { anyOf, type = "object" } = flatten(schema, schemas);
    const fields = isWrapper && type === "object" && !anyOf ? listWritable(schema) : {};
    if (Object.keys(fields).length === 0) return undefined;
    return Object.keys(listWritable(own(fields, "attributes") ?? {})).length > 0
      ? `${name}.attributes`
      : name;
  });
}
