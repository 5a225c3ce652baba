import type { Hint } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { findBoundInput } from "../../plan/route.js";
import { own } from "../../text/json.js";
import { listed } from "../../text/words.js";
import { buildCall, getReach } from "../arguments/build-call.js";
import type { Exchange } from "../context/exchange.js";
import { hintSameCall, type Invocation } from "../context/invocation.js";
import type { PageState } from "../requests/paging/next-page.js";
import { saveResume } from "../requests/resume.js";

/** The call for the next page: this one again where its inputs can say so, or else another tool's. */
export async function nextPageHint(
  call: Invocation,
  exchange: Exchange,
  { next, remaining, isSure }: PageState,
): Promise<Hint[]> {
  if (!next) return [];
  const why = remaining ? `${remaining} more.` : isSure ? "The next page." : "There may be more.";
  const { endpoint, values } = exchange;
  const main = call.route.steps.filter(({ part }) => !part);
  const step = main.find(({ operation }) => operation === endpoint.id);
  // Calling a workflow again would repeat its writes.
  const mayRepeat = step && (main.length === 1 || call.route.risk === "read");
  if ("url" in next) {
    const resume =
      step && main.length === 1 ? await saveResume(call, { given: call.given, url: next.url }) : undefined;
    return resume === undefined ? [] : [hintSameCall(call, why, {}, { resume })];
  }
  const changes = Object.entries(next.changes).flatMap(([name, value]) => {
    const input = findBoundInput(own(step?.with, name));
    // A page size that the manifest fixes stays as it is.
    return input === undefined && name === endpoint.paging?.size ? [] : [[input, value]];
  });
  if (mayRepeat && changes.every(([input]) => input !== undefined))
    return [hintSameCall(call, why, Object.fromEntries(changes))];
  const other = buildCall(getReach(call), endpoint, { ...values, ...next.changes });
  return other ? [{ ...other, why }] : [];
}

const SHAPES_THE_LIST =
  /^(include|expand|fields?|sort.*|order.*|direction|limit|per_?page|page_?size|max_?results)$/i;

/** The optional arguments of this call that narrow what it finds. */
export function listFilters({ given, route }: Invocation, source?: Exchange): string[] {
  const isFilter = (name: string): boolean =>
    !SHAPES_THE_LIST.test(name) && name !== source?.endpoint.paging?.size;
  const isSet = (name: string): boolean => given[name] !== null && given[name] !== "";
  return Object.keys(given).filter(
    (name) => !own(route.inputs, name)?.required && isSet(name) && isFilter(name),
  );
}

/** After an empty result: the same call with less asked of it. */
export function looserHints(call: Invocation, filters: string[]): Hint[] {
  const without = (names: string[]): Hint => {
    const dropped: Values = Object.fromEntries(names.map((name) => [name, undefined]));
    return hintSameCall(call, `The same without ${listed(names)}.`, dropped);
  };
  const { tool, permissions } = call;
  if (tool.hints && !tool.hints.some((name) => permissions.tool(name) === tool)) return [];
  const each = filters.toReversed().map((name) => without([name]));
  const windows = Object.entries(call.route.inputs).filter(
    ([name, input]) => input.date === "start" && input.default && !(name in call.given),
  );
  const wider = windows.map(([name]) => hintSameCall(call, "The same over the last year.", { [name]: "1y" }));
  return [...each.slice(0, 1), ...wider, ...each.slice(1)];
}
