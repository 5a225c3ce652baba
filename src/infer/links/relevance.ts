import { own } from "../../runtime/text/json.js";
import { classifySchema } from "../responses/shapes.js";
import type { Source } from "./fill.js";
import type { Node } from "./nodes.js";
import type { Origin } from "./origins.js";
import type { Use } from "./uses.js";

/** How the call just made changes the appeal of a use: 1 for not at all, 0 to rule it out. */
export const relevance = (use: Use, origin: Origin, source: Source): number =>
  use.target === source.node ? 0 : timeliness(use, origin, source.node) * news(use, origin, source);

function timeliness({ move, target, resource }: Use, { holding }: Origin, source: Node): number {
  const { role, risk, resource: subject } = source.endpoint;
  const changes = move !== "see" && move !== "explore";
  // No one changes a thing because an answer happened to mention it.
  if (holding?.depth) return changes ? 0 : move === "see" ? 1 : 0.8;

  const isCounterpart = target.place === source.place && changes === (risk === "read");
  // What a list holds needs no adding to it; otherwise a path's reads and writes go together.
  if (isCounterpart && role !== "get") return holding ? Number(role !== "list") : 1.4;
  if (resource !== subject) return changes && !holding && role !== "get" ? 0.6 : 1;

  if (role === "get" && move === "see") return holding && source.anchors.length === 0 ? 0.2 : 0;
  // A thing that was just made has nothing in it yet.
  if (role === "create" && holding) return move === "see" ? 2 : move === "explore" ? 0.4 : 1;
  // One change of state rarely calls for another: a report that was resolved is not dismissed.
  return role === "act" && move === "act" ? 0.4 : 1;
}

/** A part that the answer lists needs no call, and one that it only counts asks for one. */
function news({ part }: Use, { whole }: Origin, { schemas }: Source): number {
  const shown = part !== undefined && own(whole?.properties, part);
  if (!shown) return 1;
  const kind = classifySchema(shown, schemas);
  return kind === "number" ? 1.2 : kind === "list" ? 0.7 : 1;
}
