import { ID_KEYS, isWordFor, splitName } from "../../infer/resources/keys.js";
import { splitWords } from "../../infer/text/nouns.js";
import type { ArgumentOverride } from "../../manifest/tool-schema.js";
import type { Field } from "../../runtime/plan/endpoint.js";
import { groupBy } from "../../runtime/text/collections.js";
import { own } from "../../runtime/text/json.js";
import { type Group, listNeeded } from "../group/group.js";
import { sortByPreference } from "../select/preferences.js";
import { toSnakeName } from "../text.js";

/** Headers for tracing, caching and content negotiation, which no task needs. */
const PLUMBING_HEADER =
  /\b(request|correlation|trace|span|activity|interaction) ?id$|^trace|user agent|^accept\b|^content (type|length|encoding|language)$|^cache control$|^if (none match|modified since)$|^x forwarded\b/;

/** A tool's changes to its operations' arguments. */
export function draftArguments(group: Group): Record<string, ArgumentOverride> {
  const uses = groupBy(
    group.choices.flatMap(({ endpoint }) => Object.entries(endpoint.fields)),
    ([name]) => [name],
  );
  const renames = unifyIds(group, uses);
  const overrides = [...uses].flatMap(([name, all]): [string, ArgumentOverride][] => {
    const fields = all.map(([, field]) => field);
    if (fields.every(isPlumbing)) return [[name, { hidden: true }]];
    const rename = renames.get(name);
    if (rename) return [[name, { rename }]];
    // The spec does not say that the ID is required, but a lookup must know that it is.
    const takers = group.choices.filter(({ endpoint }) => own(endpoint.fields, name));
    const isNeeded = group.kind === "read" && takers.every((taker) => listNeeded(taker).includes(name));
    return isNeeded && fields.some(({ required }) => !required) ? [[name, { required: true }]] : [];
  });
  return Object.fromEntries(overrides);
}

const isPlumbing = (field: Field): boolean =>
  field.in === "header" && !field.required && PLUMBING_HEADER.test(splitWords(field.name).join(" "));

/** Where operations have several names for one resource's ID, maps the others to the clearest. */
function unifyIds(
  { kind, choices, resource: subject }: Group,
  uses: Map<string, [string, Field][]>,
): Map<string, string> {
  const byResource = groupBy(uses.keys(), (name) => {
    const fields = uses.get(name)?.map(([, field]) => field) ?? [];
    const [resource, ...others] = new Set(fields.map((field) => field.resource));
    const { key } = splitName(name);
    const isId = (key === "" || ID_KEYS.has(key)) && fields.every((field) => field.in === "path");
    return resource !== undefined && others.length === 0 && isId ? [resource] : [];
  });
  const renames = new Map<string, string>();
  for (const [resource, names] of byResource) {
    const [best = ""] = sortByPreference(
      names,
      (name) => isWordFor(splitName(name).noun, resource),
      (name) => splitName(name).key !== "",
    );
    // A bare `id` would be taken for that of the tool's own resource.
    const spelled = toSnakeName([resource, "id"]);
    const clearest =
      best === "id" && resource !== subject && /^[a-z]\w*_id$/.test(spelled) && !uses.has(spelled)
        ? spelled
        : best;
    // Two IDs in one path are those of two records.
    const areAlternatives = choices.every(
      ({ endpoint }) => names.filter((name) => own(endpoint.fields, name)).length < 2,
    );
    if (areAlternatives)
      for (const name of names.filter((one) => one !== clearest)) renames.set(name, clearest);
  }
  const ways = choices.map((choice) =>
    listNeeded(choice)
      .map((name) => renames.get(name) ?? name)
      .sort()
      .join(),
  );
  return kind === "read" && new Set(ways).size < ways.length ? new Map() : renames;
}
