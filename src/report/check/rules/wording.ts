import {
  areConfusable,
  describeLikeness,
  findDistinctiveWords,
} from "../../../compile/listing/confusable.js";
import { inferEndpoints } from "../../../infer/endpoints.js";
import { wordSet } from "../../../infer/text/nouns.js";
import { shorten } from "../../../runtime/text/words.js";
import type { Rule } from "../rule.js";

/** Nouns that say nothing about a tool, unless the API has a resource of that name. */
const GENERIC_NOUNS =
  wordSet(`tool endpoint operation action request call run process function functionality item
  resource object entity`);

const MIN_TELLING_WORDS = 2;
export const vagueUsecase: Rule = ({ api, source }) => {
  const resources = new Set(inferEndpoints(api).flatMap(({ resource }) => resource.split(" ")));
  const isVague = (usecase: string): boolean =>
    [...findDistinctiveWords(usecase)].filter((word) => !GENERIC_NOUNS.has(word) || resources.has(word))
      .length < MIN_TELLING_WORDS;
  return (
    Object.entries(source.manifest.tools ?? {})
      // A missing use case is read as "?", and is an error already.
      .filter(([, { usecase }]) => usecase !== "?" && isVague(usecase))
      .map(([name, { usecase }]) => ({
        subjects: [name],
        place: source.locate(["tools", name, "usecase"]),
        message: `the use case of ${name} is vague: ${JSON.stringify(shorten(usecase.replace(/\.$/, ""), 80))}.`,
        remedy: 'Say what a person would ask for, and of what, as in "Find spaces by name or topic."',
      }))
  );
};

export const confusableTools: Rule = ({ source }) => {
  const tools = Object.entries(source.manifest.tools ?? {}).map(([name, tool]) => ({ ...tool, name }));
  return tools.flatMap((later, index) => {
    const earlier = tools.slice(0, index).find((other) => areConfusable(other, later));
    if (!earlier) return [];
    return {
      subjects: [later.name, earlier.name],
      place: source.locate(["tools", later.name], "key"),
      message: `a model could confuse ${later.name} with ${earlier.name}: ${describeLikeness(earlier, later)}.`,
      remedy: "Merge them, or say how they differ and point one at the other with `notFor`.",
    };
  });
};
