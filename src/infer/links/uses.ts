import { isWordFor } from "../resources/keys.js";
import { ASKS_WHETHER } from "../text/lexicon.js";
import { extractNoun } from "../text/nouns.js";
import { isNamedInPath, type Node, type Slot } from "./nodes.js";
import { obscurity } from "./ranked-resources.js";

/** What a link does with the thing that it starts from. */
export type Move = "see" | "explore" | "change" | "add" | "act";

/** An endpoint as something to do with a thing. */
export interface Use {
  target: Node;
  anchor: Slot;
  resource: string;
  move: Move;
  /** For a part of the thing, its name as a property would have it. */
  part?: string;
  /** How often a person who has the thing wants this, from 0 to 1. */
  appeal: number;
}

/** `importance` is that of the target's own thing, from 0 to 1. */
export function usesOf(target: Node, importance: number): Use[] {
  return target.anchors.flatMap((anchor) =>
    anchor.things.map((resource): Use => {
      const [move, appeal] = moveOf(target, anchor, resource, importance);
      const part =
        move === "explore" || move === "add"
          ? target.info.wording.segments.at(-1)?.words.join("_")
          : undefined;
      return {
        target,
        anchor,
        resource,
        move,
        part,
        appeal: appeal * aim(target, anchor, resource) * plainness(target, anchor),
      };
    }),
  );
}

function moveOf(
  { endpoint: { role, resource: own }, info }: Node,
  anchor: Slot,
  resource: string,
  importance: number,
): [Move, number] {
  const { subject, wording } = info;
  const isOwn = own === resource;
  // `/issues/{id}/parent` is about an issue, but not this one.
  const isThis = isOwn && (!anchor.step || !subject.segment || anchor.step === subject.segment);
  if (role === "get") {
    if (ASKS_WHETHER.has(wording.pathVerb?.word ?? "")) return ["explore", 0.1];
    return isThis ? ["see", 1] : ["explore", isOwn ? 0.3 : 0.3 + 0.2 * importance];
  }
  if (role === "list") return isThis ? ["see", 0.2] : ["explore", isOwn ? 0.45 : 0.5 + 0.4 * importance];
  if (role === "create") return ["add", isOwn ? 0.35 : 0.4 + 0.45 * importance];
  if (role === "update" && isThis)
    return ["change", subject.isAction && wording.pathVerb?.after.length ? 0.5 : 0.72];
  // Undoing is wanted only after the rarer deed that it undoes.
  const undoes = /^(un\w|re(store|open|sume|instate|activate|vert))/.test(
    wording.segments.at(-1)?.words[0] ?? "",
  );
  return ["act", (isThis ? 0.56 : 0.25 + 0.25 * importance) * (undoes ? 0.4 : 1)];
}

/** An optional ID is a filter or a detail. But some specs require nothing, and then it may be the point. */
function aim(target: Node, anchor: Slot, resource: string): number {
  const { anchors, endpoint, info } = target;
  const isNamed = isNamedInPath(target, resource);
  if (anchor.field.required) return isNamed || info.subject.isAction ? 1 : 0.9;
  if (anchors.some(({ field }) => field.required)) return 0.3;
  if (isNamed || resource === endpoint.resource || anchor.things.length > 1) return 0.95;
  return anchors.length === 1 && endpoint.role !== "create" ? 0.8 : 0.65;
}

/** `/artists/{id}/albums` comes before `/artists/{id}/top-albums`, and both before anything deeper. */
function plainness({ endpoint, info: { wording, subject } }: Node, anchor: Slot): number {
  const { segments } = wording;
  const further = anchor.step
    ? segments.slice(segments.indexOf(anchor.step) + 1).flatMap(({ words }) => words)
    : segments.slice(anchor.field.required ? 2 : 1);
  const isAlias =
    endpoint.role === "list" &&
    anchor.step &&
    subject.segment &&
    !isWordFor(extractNoun(subject.segment.words), endpoint.resource);
  return 0.75 ** Math.max(0, further.length - 1) * (isAlias ? 0.85 : 1) * 0.98 ** obscurity(endpoint);
}
