import { Failure, type Hint } from "../../failure.js";
import { joinCompounds, splitCompounds } from "../../plan/compounds.js";
import type { Values } from "../../plan/endpoint.js";
import { concise } from "../../text/concise/concise.js";
import { isRecord, own, pickBy } from "../../text/json.js";
import { listed, words } from "../../text/words.js";
import { buildCall, getReach } from "../arguments/build-call.js";
import { checkRouteArguments } from "../arguments/check-route.js";
import { hintSameCall, type Invocation } from "../context/invocation.js";
import { countNoun } from "../context/naming.js";
import type { Mention, UnmatchedName } from "../context/resolution.js";
import { type Candidate, foldName, readKey } from "./match.js";
import { replaceAt } from "./slots.js";

const MAX_CANDIDATES = 10;

export const nameEntity = ({ entity }: Mention): string => words(entity).join(" ");

/** The same call with another value in place of the name. None where the name is not in the call's own arguments. */
function hintWithValue(call: Invocation, mention: Mention, value: unknown, why: string): Hint[] {
  const { route, registry } = call;
  const [input = "", ...rest] = mention.path ?? [];
  const given = splitCompounds(route, call.given);
  // The path is into the coerced value, where JSON text has been parsed.
  const whole = own(checkRouteArguments(registry, route, call.given).values, String(input));
  if (whole === undefined) return [];
  const replace = (old: unknown): unknown => {
    if (Array.isArray(old)) return old.map((item) => (String(item) === mention.written ? value : item));
    const separator = mention.separator ?? "";
    const items = separator ? String(old).split(separator) : [];
    return items.length > 1
      ? (replace(items.map((item) => item.trim())) as unknown[]).join(separator)
      : value;
  };
  const old = rest.reduce<unknown>((part, step) => own(part as Values, String(step)), whole);
  const changed = { ...given, [input]: replaceAt(whole, rest, replace(old)) };
  return [hintSameCall({ ...call, given: joinCompounds(route, changed) }, why)];
}

export function ambiguousName(call: Invocation, mention: Mention, found: Candidate[], key: string): Failure {
  const shown = found.slice(0, MAX_CANDIDATES);
  const details = concise(shown.map(({ item }) => item)).data as unknown[];
  const choices = shown.map((candidate) => {
    const [id, name] = [readKey(candidate, key), candidate.labels[0]];
    return {
      id,
      name,
      hints: hintWithValue(call, mention, id, `${name ?? nameEntity(mention)} (ID ${id}).`),
    };
  });
  const candidates = choices.map(({ id, name, hints: [hint] }, at) => {
    const detail = details[at];
    const brief = isRecord(detail) ? pickBy(detail, (value) => JSON.stringify(value).length <= 160) : {};
    // The record's own `id` may not be the one that this argument takes.
    const described = Object.assign({ id, name }, brief, { id });
    return hint ? { ...described, call: { tool: hint.tool, arguments: hint.arguments } } : described;
  });
  const message = `${countNoun(found.length, nameEntity(mention))} match ${JSON.stringify(mention.value)}.`;
  return new Failure("ambiguous", message, {
    suggestion:
      found.length > shown.length
        ? `Here are the first ${shown.length}. Choose one, or give more of the name.`
        : "Choose one of the candidates. Ask the user if you cannot tell which.",
    candidates,
    next: choices.slice(0, 3).flatMap(({ hints }) => hints),
  });
}

/** Says "not found" only of a list that was read to its end. */
export function nameNotFound(call: Invocation, miss: UnmatchedName): Failure {
  const { closest, value, attempted, isWhole } = miss;
  const [noun, name] = [nameEntity(miss), JSON.stringify(value)];
  const endpoint = call.registry.find(miss.search);
  const search = endpoint && buildCall(getReach(call), endpoint, miss.searched);
  const quoted = closest.map((one) => JSON.stringify(one));
  const isPart = call.route.risk !== "read" && closest.some((one) => foldName(one).includes(foldName(value)));
  const message = isWhole
    ? `No ${noun} is called ${name}.`
    : `The list was not read to its end, so it is not known which ${noun}, if any, is called ${name}.`;
  const lookUp = isWhole
    ? "Look it up, and give its whole name or its ID."
    : "Search for it, and give its ID.";
  return new Failure(
    isWhole ? "not_found" : "ambiguous",
    `${message}${isPart ? " A write needs the whole name." : ""}`,
    {
      attempted,
      suggestion:
        closest.length === 0 ? lookUp : `Did you mean ${listed(quoted, "or")}?${isWhole ? "" : ` ${lookUp}`}`,
      next: [
        ...closest.flatMap((one) => hintWithValue(call, miss, one, "Closest name.")),
        ...(search ? [{ ...search, why: `Look for the ${noun}.` }] : []),
      ],
    },
  );
}
