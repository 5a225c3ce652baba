import type { Schema } from "../../runtime/plan/schema.js";
import { memoizeText } from "../../runtime/text/memoize.js";
import type { OperationInfo } from "../operations/operation-info.js";
import { extractNoun, isVersion, mentions, singular, splitWords, squash, wordSet } from "../text/nouns.js";

/** Words by which schema names tell one view of a resource from another. */
const DECORATION =
  wordSet(`object objs dto model schema response resource entity view bean simple simplified full
  minimal compact short basic base public private nullable detail details detailed summary extended get`);

/** The name that the spec gives a schema, through a wrapper that only adds `null` or a description. */
function schemaName(schema: Schema): string {
  const named = schema.$ref ?? (schema.allOf ?? schema.anyOf)?.find((part) => part.$ref !== undefined)?.$ref;
  return named ?? (schema.properties?.id ? schema.title : undefined) ?? "";
}

const nounOfName = memoizeText((name) =>
  extractNoun(
    splitWords(name.replace(/^.*\.(?=[A-Z])/, "")).filter(
      (word) => !DECORATION.has(word) && !isVersion(word),
    ),
  ),
);

/** `SimplifiedTrackObject` → "track"; `io.k8s.api.core.v1.ConfigMap` → "config map". */
export const findSchemaNoun = (schema: Schema): string => nounOfName(schemaName(schema));

export const findResponseNoun = ({ item }: OperationInfo): string =>
  item ? findSchemaNoun(item.schema) : "";

/**
 * Paths abbreviate: `repos`, `pulls`, `configmaps`. The schema has the whole name, which is taken as far as
 * the summary bears it out, or as far as it tells two resources with the same noun apart.
 */
export function fullName(info: OperationInfo, shared: boolean): string {
  const { subject, wording } = info;
  const short = squash(subject.noun);
  const whole = splitWords(findResponseNoun(info));
  const names = whole
    .flatMap((_, start) => [4, 3, 2, 1].map((length) => whole.slice(start, start + length)))
    .filter((span) => span.some((_, start) => span.slice(start).map(singular).join("").startsWith(short)))
    .map(extractNoun);
  const said = wording.sentence.length > 0 ? wording.sentence : splitWords(wording.id);
  const confirmed = names.find((name) => mentions(said, name) || squash(name) === short) ?? subject.noun;
  if (!shared || confirmed !== subject.noun) return confirmed;
  const qualified = names.filter((name) => name.endsWith(` ${subject.noun}`));
  return qualified.find((name) => splitWords(name).length <= 3) ?? qualified.at(-1) ?? confirmed;
}
