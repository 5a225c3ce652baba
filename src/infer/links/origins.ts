import type { Holding } from "../resources/embedded.js";
import { distinct, ranked } from "../text/collections.js";
import type { Source } from "./fill.js";
import type { Graph } from "./graph.js";
import { isNamedInPath } from "./nodes.js";

/** A thing that a call named or got. */
export interface Origin {
  thing: string;
  /** How much of the call was about it: 1 for its subject. */
  weight: number;
  /** Absent where the request names it. */
  holding?: Holding;
  /** Where the answer shows it, even if the request names it. */
  whole?: Holding;
  /** The collection in which the call met it. */
  place: string;
}

const MAX_ORIGINS = 8;
const MAX_DEPTH = 2;

/** The things that a next call could start from, weightiest first. */
export function originsOf(source: Source, graph: Graph): Origin[] {
  const all = ranked([...named(source), ...answered(source, graph)], ({ weight }) => weight);
  return distinct(all, ({ thing, holding }) => (holding ? thing : `named ${thing}`)).slice(0, MAX_ORIGINS);
}

function named({ node, holdings }: Source): Origin[] {
  const { role, thing: own } = node.endpoint;
  const isAimed = role !== "list" && role !== "create";
  const bringsOther = holdings.some(({ depth, reference }) => depth === 0 && !reference);
  return node.anchors.flatMap(({ field, things: [thing = ""], step }): Origin[] => {
    const isSubject = isAimed && thing === own;
    if (role === "delete" && (isSubject || (step && step === node.outline.subject.step))) return [];
    if (!isSubject && !field.required && !isNamedInPath(node, thing)) return [];
    // The request is the surer source, so it wins over the same thing in the answer.
    const weight = isSubject ? 1.01 : bringsOther ? 0.45 : 0.8;
    const whole = holdings.find((held) => held.thing === thing && held.depth === 0);
    return [{ thing, weight, holding: undefined, whole, place: step?.place ?? "" }];
  });
}

function answered({ node, holdings }: Source, graph: Graph): Origin[] {
  const { role, thing: own } = node.endpoint;
  if (role === "delete") return [];
  const place = node.outline.subject.step?.place ?? "";
  const isKnown = (thing: string): boolean =>
    node.slots.some(({ field }) => field.required && field.thing === thing);
  return holdings
    .filter(({ depth }) => depth <= MAX_DEPTH)
    .filter(
      ({ thing, path, reference }) =>
        !isKnown(thing) || (!reference && path.length === node.outline.item?.path.length),
    )
    .map((holding): Origin => {
      const { thing, depth, reference } = holding;
      if (depth === 0 && thing === own && !reference)
        return { thing, weight: 1, holding, whole: holding, place };
      // A thing with parts is worth opening; of one without, the answer already shows most.
      const interest = (0.5 + 0.5 * graph.importance(thing)) * (graph.hasParts(thing) ? 1 : 0.85);
      return {
        thing,
        weight: interest * (role === "create" ? 0.3 : 0.42) ** depth,
        holding,
        whole: holding,
        place,
      };
    });
}
