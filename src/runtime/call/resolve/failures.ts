import { Failure, type Hint } from "../../failure.js";
import { concise } from "../../text/concise/concise.js";
import { isRecord, own, pickBy } from "../../text/json.js";
import { listed, words } from "../../text/words.js";
import { buildCall, getReach } from "../arguments/build-call.js";
import { coerceType } from "../arguments/coerce.js";
import { hintSameCall, type Invocation } from "../context/invocation.js";
import { countNoun } from "../context/naming.js";
import type { Mention, UnmatchedName } from "../context/resolution.js";
import { type Candidate, fold } from "./finder.js";

const MAX_CANDIDATES = 10;

export const nounOf = ({ entity }: Mention): string => words(entity).join(" ");

function withValue(call: Invocation, { argument, index }: Mention, value: unknown, why: string): Hint {
  const list = coerceType(call.given[argument], ["array"]);
  return hintSameCall(call, why, {
    [argument]: index !== undefined && Array.isArray(list) ? list.with(index, value) : value,
  });
}

export function ambiguous(call: Invocation, mention: Mention, found: Candidate[]): Failure {
  const shown = found.slice(0, MAX_CANDIDATES);
  const details = concise(shown.map(({ item }) => item)).data as unknown[];
  const candidates = shown.map(({ id, labels }, at) => {
    const { why, ...choice } = withValue(call, mention, id, "");
    const detail = details[at];
    const brief = isRecord(detail) ? pickBy(detail, (value) => JSON.stringify(value).length <= 160) : {};
    return { id, name: labels[0], ...brief, call: choice };
  });
  const message = `${countNoun(found.length, nounOf(mention))} match ${JSON.stringify(mention.value)}.`;
  return new Failure("ambiguous", message, {
    suggestion:
      found.length > shown.length
        ? `Here are the first ${shown.length}. Choose one, or give more of the name.`
        : "Choose one of the candidates. Ask the user if you cannot tell which.",
    candidates,
    next: shown
      .slice(0, 3)
      .map(({ id, labels }) => withValue(call, mention, id, `${labels[0] ?? nounOf(mention)} (ID ${id}).`)),
  });
}

export function nameNotFound(call: Invocation, miss: UnmatchedName): Failure {
  const { closest, value, attempted } = miss;
  const entity = own(call.program.entities, miss.entity);
  const search = entity && buildCall(getReach(call), call.registry.get(entity.search), miss.searched);
  const quoted = closest.map((name) => JSON.stringify(name));
  const isPart = call.route.risk !== "read" && closest.some((name) => fold(name).includes(fold(value)));
  const rule = isPart ? " A write needs the whole name." : "";
  return new Failure("not_found", `No ${nounOf(miss)} is called ${JSON.stringify(value)}.${rule}`, {
    attempted,
    suggestion:
      closest.length > 0
        ? `Did you mean ${listed(quoted, "or")}?`
        : "Look it up, and give its whole name or its ID.",
    next: [
      ...closest.map((name) => withValue(call, miss, name, "Closest name.")),
      ...(search ? [{ ...search, why: `Look for the ${nounOf(miss)}.` }] : []),
    ],
  });
}
