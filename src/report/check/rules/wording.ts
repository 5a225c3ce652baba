import { singular, wordSet } from "../../../infer/nouns.js";
import type { ManifestTool } from "../../../manifest/tool-schema.js";
import { shorten, words } from "../../../runtime/words.js";
import type { Finding, Rule } from "../rule.js";

const SMALL_WORDS =
  wordSet(`a an the of to for from in on at by with and or its it their this that these is are be
  as via about all any some you your can will so s`);

/** Words that fit any tool, and so tell a model nothing about this one. */
const EMPTY_WORDS =
  wordSet(`manage handle do doe process perform work deal interact use used call run help helper
  tool api endpoint operation action request function functionality utility thing stuff data datum info information
  item resource object entity various misc miscellaneous general generic related other etc something anything
  everything whatever need needed when useful todo tbd fixme`);

/** Verbs that a model takes for the same request. */
const SAME_VERB = new Map(
  [
    "find search list browse query look",
    "get see show read fetch retrieve view",
    "create add make",
    "update change edit modify",
    "delete remove",
  ]
    .map((group) => group.split(" "))
    .flatMap((group) => group.map((verb) => [verb, group[0] ?? verb])),
);

const MIN_TELLING_WORDS = 2;
const CONFUSING_OVERLAP = 0.75;

function tellingWords(text: string): Set<string> {
  // Scripts without spaces say about as much in a character as others do in a word.
  const all = words(text.replace(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/gu, " $& "));
  const telling = all
    .filter((word) => !SMALL_WORDS.has(word))
    .map(singular)
    .filter((word) => !EMPTY_WORDS.has(word));
  return new Set(telling.map((word) => SAME_VERB.get(word) ?? word));
}

export const vagueUsecase: Rule = ({ source }) =>
  Object.entries(source.manifest.tools ?? {})
    .filter(([, { usecase }]) => /\p{L}/u.test(usecase) && tellingWords(usecase).size < MIN_TELLING_WORDS)
    .map(([name, { usecase }]) => ({
      subjects: [name],
      place: source.locate(["tools", name, "usecase"]),
      message: `the use case of ${name} is vague: ${JSON.stringify(shorten(usecase, 80))}.`,
      remedy: 'Say what a person would ask for, and of what, as in "Find spaces by name or topic."',
    }));

interface Worded {
  name: string;
  tool: ManifestTool;
  nameWords: Set<string>;
  usecaseWords: Set<string>;
}

export const confusableTools: Rule = ({ source }) => {
  const tools = Object.entries(source.manifest.tools ?? {}).map(
    ([name, tool]): Worded => ({
      name,
      tool,
      nameWords: tellingWords(name),
      usecaseWords: tellingWords(tool.usecase),
    }),
  );
  return tools.flatMap((later, index): Finding[] => {
    const earlier = tools
      .slice(0, index)
      .find((other) => likeness(other, later) && !areToldApart(other, later));
    if (!earlier) return [];
    return [
      {
        subjects: [later.name, earlier.name],
        place: source.locate(["tools", later.name], "key"),
        message: `a model could confuse ${later.name} with ${earlier.name}: ${likeness(earlier, later)}.`,
        remedy: "Merge them, or say how they differ and point one at the other with `notFor`.",
      },
    ];
  });
};

function likeness(one: Worded, other: Worded): string | undefined {
  if (overlap(one.usecaseWords, other.usecaseWords) >= CONFUSING_OVERLAP)
    return "their use cases say much the same";
  return overlap(one.nameWords, other.nameWords) === 1 ? "their names mean the same" : undefined;
}

const areToldApart = (one: Worded, other: Worded): boolean =>
  Object.values(one.tool.notFor ?? {}).includes(other.name) ||
  Object.values(other.tool.notFor ?? {}).includes(one.name);

/** The share of all their words that both have. Tools that lead with different verbs share nothing that matters. */
function overlap(one: Set<string>, other: Set<string>): number {
  const [[verb], [otherVerb]] = [one, other];
  if (verb === undefined || verb !== otherVerb) return 0;
  const shared = [...one].filter((word) => other.has(word)).length;
  return shared / (one.size + other.size - shared);
}
