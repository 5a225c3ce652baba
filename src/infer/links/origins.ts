import type { EmbeddedResource } from "../resources/embedded.js";
import { sortByScore, uniqueBy } from "../text/collections.js";
import type { Source } from "./fill.js";
import type { Graph } from "./graph.js";
import { isNamedInPath } from "./nodes.js";

/** A thing that a call named or got. */
export interface Origin {
  resource: string;
  /** How much of the call was about it: 1 for its subject. */
  weight: number;
  /** Absent where the request names it. */
  holding?: EmbeddedResource;
  /** Where the answer shows it, even if the request names it. */
  whole?: EmbeddedResource;
  /** The collection in which the call met it. */
  place: string;
}

const MAX_ORIGINS = 8;
const MAX_DEPTH = 2;

/** The things that a next call could start from, weightiest first. */
export function originsOf(source: Source, graph: Graph): Origin[] {
  const all = sortByScore([...named(source), ...answered(source, graph)], ({ weight }) => weight);
  return uniqueBy(all, ({ resource, holding }) => (holding ? resource : `named ${resource}`)).slice(
    0,
    MAX_ORIGINS,
  );
}

function named({ node, holdings }: Source): Origin[] {
  const { role, resource: own } = node.endpoint;
  const isAimed = role !== "list" && role !== "create";
  const bringsOther = holdings.some(({ depth, reference }) => depth === 0 && !reference);
  return node.anchors.flatMap(({ field, things: [resource = ""], step }): Origin[] => {
    const isSubject = isAimed && resource === own;
    if (role === "delete" && (isSubject || (step && step === node.info.subject.segment))) return [];
    if (!isSubject && !field.required && !isNamedInPath(node, resource)) return [];
    // The request is the surer source, so it wins over the same thing in the answer.
    const weight = isSubject ? 1.01 : bringsOther ? 0.45 : 0.8;
    const whole = holdings.find((held) => held.resource === resource && held.depth === 0);
    return [{ resource, weight, holding: undefined, whole, place: step?.place ?? "" }];
  });
}

function answered({ node, holdings }: Source, graph: Graph): Origin[] {
  const { role, resource: own } = node.endpoint;
  if (role === "delete") return [];
  const place = node.info.subject.segment?.place ?? "";
  const isKnown = (resource: string): boolean =>
    node.slots.some(({ field }) => field.required && field.resource === resource);
  return holdings
    .filter(({ depth }) => depth <= MAX_DEPTH)
    .filter(
      ({ resource, path, reference }) =>
        !isKnown(resource) || (!reference && path.length === node.info.item?.path.length),
    )
    .map((holding): Origin => {
      const { resource, depth, reference } = holding;
      if (depth === 0 && resource === own && !reference)
        return { resource, weight: 1, holding, whole: holding, place };
      // A thing with parts is worth opening; of one without, the answer already shows most.
      const interest = (0.5 + 0.5 * graph.importance(resource)) * (graph.hasParts(resource) ? 1 : 0.85);
      return {
        resource,
        weight: interest * (role === "create" ? 0.3 : 0.42) ** depth,
        holding,
        whole: holding,
        place,
      };
    });
}
