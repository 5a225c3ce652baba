import type { Api } from "../openapi/api.js";
import type { Field } from "../runtime/plan/endpoint.js";
import { flatten } from "../runtime/schema.js";
import { ID_KEYS, isWordFor, splitName } from "./keys.js";
import { memoize } from "./memoize.js";
import { wordSet, wordsOf } from "./nouns.js";
import type { Outline } from "./outline.js";
import { aboutOf, elementOf, kindOf, propertiesIn } from "./shapes.js";
import { type Vocabulary, vocabularyOf } from "./vocabulary.js";

/** Words that give a thing a part to play and leave it the same thing: `parent_comment_id`. */
const PARTS = wordSet("parent child source target destination from to new old default primary seed filter");

/** The thing that a noun names, whatever part it plays. */
export function thingCalled(noun: string, vocabulary: Vocabulary): string | undefined {
  const [first = "", ...rest] = wordsOf(noun);
  return vocabulary.ofNoun(noun) ?? (PARTS.has(first) ? vocabulary.ofNoun(rest.join(" ")) : undefined);
}

/** The thing whose ID an argument holds. `subject` is the operation's own thing. */
export function referredThing(field: Field, outline: Outline, subject: string, api: Api): string | undefined {
  if (field.in === "header" || field.in === "cookie" || field.in === "payload") return undefined;
  const thing =
    field.in === "path" ? inPath(field.name, outline, subject, api) : byName(field, outline, subject, api);
  if (!thing) return undefined;
  const value = elementOf(field.schema, api.schemas);
  const isKey =
    ["text", "number", "any"].includes(kindOf(value, api.schemas)) && !flatten(value, api.schemas).enum;
  return isKey ? thing : undefined;
}

function inPath(name: string, { wording, subject }: Outline, own: string, api: Api): string | undefined {
  const vocabulary = vocabularyOf(api);
  const step = wording.steps.find(({ parameters }) => parameters.includes(name));
  if (!step) return undefined;
  const { noun, key } = splitName(name);
  const isLast = step === wording.steps.at(subject.isAction && step !== wording.steps.at(-1) ? -2 : -1);
  const listed = step === subject.step ? own : vocabulary.ofStep(step);
  // A step that is no noun, as in `/v1/{name}` or `/users/delete/{id}`, leaves the operation's own thing.
  const thing =
    isLast && (listed === "" || (subject.isAction && step === wording.steps.at(-1))) ? own : listed;
  if (isWordFor(noun, thing)) return thing;
  const other = key !== "" || step.parameters.at(-1) === name ? thingCalled(noun, vocabulary) : undefined;
  if (other) return other;
  const rivals = step.parameters.map(splitName);
  if (rivals.some((rival) => isWordFor(rival.noun, thing)))
    return ID_KEYS.has(key) ? noun || undefined : undefined;
  const chosen = step.parameters.find((rival) => splitName(rival).noun === "") ?? step.parameters.at(-1);
  return chosen === name ? thing : undefined;
}

function byName(field: Field, { role, operation }: Outline, own: string, api: Api): string | undefined {
  const { noun, key } = splitName(field.name);
  const named =
    noun === "" || (key !== "" && own.endsWith(` ${noun}`)) ? own : thingCalled(noun, vocabularyOf(api));
  // The ID or name that a thing is being given refers to nothing yet.
  const isGiven = role === "create" || (field.in === "body" && operation.path.includes("{"));
  if (named === own && isGiven && (noun === "" || isWordFor(noun, own))) return undefined;
  if (ID_KEYS.has(key)) return named ?? noun;
  if (noun === "") return undefined;
  if (key === "") return named && bareReferences(api).has(noun) ? named : undefined;
  return field.required || key === "slug" || key === "arn" ? named : undefined;
}

/** The nouns that this API uses alone for an ID, as `customer` and `channel` may be. */
export const bareReferences = memoize((api: Api): Set<string> => {
  const vocabulary = vocabularyOf(api);
  const nouns = new Set<string>();
  for (const { parameters, body } of api.operations) {
    const properties = Object.entries(body ? propertiesIn(body.schema, api.schemas) : {});
    for (const field of [
      ...parameters,
      ...properties.map(([name, schema]) => ({ name, schema, in: "body" })),
    ]) {
      const { noun, key } = splitName(field.name);
      if (key !== "" || nouns.has(noun) || !thingCalled(noun, vocabulary)) continue;
      if (field.in === "path" || /^[^.]{0,60}\b(ids?|identifier)\b/i.test(aboutOf(field.schema, api.schemas)))
        nouns.add(noun);
    }
  }
  return nouns;
});
