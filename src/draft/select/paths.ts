import type { OperationInfo } from "../../infer/operations/operation-info.js";
import { isWordFor } from "../../infer/resources/keys.js";
import { extractNoun, isVersion, splitWords, wordSet } from "../../infer/text/nouns.js";

/** An operation, with the resource that each segment of its path stands for. */
interface Located {
  info: OperationInfo;
  pathResources: (string | undefined)[];
}

/** What a path says after it has named a resource. For an issue, `/issues/{id}/labels` has the tail "labels". */
export interface Tail {
  /** Where the path names the resource, without a version: `/v1/projects` and `/v2/projects` are one place. */
  place: string;
  /** The words of each later segment. */
  segments: (readonly string[])[];
  /** True if the tail has an ID of its own, as in `/issues/{id}/labels/{label_id}`. */
  hasId: boolean;
}

/** These say no more than a method does, as in `/containers/create` and `chat.delete`. */
export const METHOD_WORDS = wordSet("add create delete edit get info list modify new post update");

/** Undefined where the path does not name the resource. */
export function findTail({ info, pathResources }: Located, resource: string): Tail | undefined {
  const { segments } = info.wording;
  const withId = segments.findLastIndex(
    ({ parameters }, at) => parameters.length > 0 && pathResources[at] === resource,
  );
  const at = withId >= 0 ? withId : pathResources.indexOf(resource);
  const place = segments[at]?.place;
  if (place === undefined) return undefined;
  const rest = segments.slice(at + 1);
  const said = rest
    // In `/servers/{id}/actions/reboot`, "actions" only introduces the verb.
    .filter(({ words }, index) => words.join() !== "actions" || index === rest.length - 1)
    .map(({ words }) =>
      words.filter((word) => !METHOD_WORDS.has(word) && !(words.length > 1 && word === resource)),
    );
  // A spec tells several operations of one path apart by a fragment, as in `/files/{id}#remove_link`.
  const fragment = splitWords(/#(\w+)$/.exec(info.operation.path)?.[1] ?? "");
  return {
    place: place.replace(/\/v?\d+(?=\/)/g, ""),
    segments: [...said, fragment].filter((words) => words.length > 0),
    hasId: rest.some(({ parameters }) => parameters.length > 0),
  };
}

export const listTailWords = (operation: Located, resource: string): string[] =>
  findTail(operation, resource)?.segments.flat() ?? [];

export const listPathWords = ({ wording }: OperationInfo): string[] =>
  wording.segments.flatMap(({ words }) => words);

export const listLastWords = ({ wording }: OperationInfo): string[] =>
  wording.segments.at(-1)?.words.filter((word) => !isVersion(word)) ?? [];

/** Whether a path ends in the name of a resource, in full or shortened. */
export const endsInName = (info: OperationInfo, resource: string): boolean =>
  isWordFor(extractNoun(listLastWords(info)), resource);
