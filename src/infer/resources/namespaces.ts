import { groupBy } from "../../runtime/text/collections.js";
import type { OperationInfo } from "../operations/operation-info.js";
import { extractNoun, isPlural, mentions } from "../text/nouns.js";

/** A group of methods may be named for a topic, while their summaries agree on the resource: `chat.*` on messages. */
export function findNamespaceNouns(infos: OperationInfo[]): Map<string, string> {
  const methods = infos.filter(
    ({ subject, wording: { segments } }) => subject.isAction && segments.at(-2)?.parameters.length === 0,
  );
  const groups = groupBy(methods, ({ wording }) => [wording.segments.at(-2)?.place ?? ""]);
  return new Map(
    [...groups].flatMap(([place, group]): [string, string][] => {
      const topic = group[0]?.wording.segments.at(-2)?.words ?? [];
      if (group.length < 4 || isPlural(topic.at(-1))) return [];
      const isUsual = (noun: string): boolean =>
        group.filter(({ wording }) => mentions(wording.sentence, noun)).length > group.length / 2;
      const made = group.find(({ role, subject }) => role === "create" && isUsual(subject.noun));
      return made && !isUsual(extractNoun(topic)) ? [[place, made.subject.noun]] : [];
    }),
  );
}
