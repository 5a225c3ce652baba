import { quote } from "../../catalog/signatures/quote.js";
import type { Hint } from "../../failure.js";
import { buildRoute } from "../../plan/route.js";
import { pickBy, stringifyShown } from "../../text/json.js";
import { findRunner } from "../arguments/build-call.js";
import type { Exchange } from "../context/exchange.js";
import type { Invocation } from "../context/invocation.js";
import { changeArguments } from "../requests/paging/page-arguments.js";
import { getTargets } from "./targets.js";

/** A model that tallies this many rows by eye makes mistakes. */
const MANY_ROWS = 20;

/** For a list with more pages or many rows, the script that reads all of it. */
export async function hintScript(
  call: Invocation,
  source: Exchange,
  rows: number,
  hasMore: boolean,
): Promise<Hint[]> {
  const { permissions, registry } = call;
  const { endpoint, values, aggregation } = source;
  if (endpoint.risk !== "read" || aggregation || !(hasMore || rows >= MANY_ROWS)) return [];
  if (!permissions.tools.some(({ withoutScripts }) => withoutScripts)) return [];
  const { argument, size } = endpoint.paging ?? {};
  const unset = Object.fromEntries([argument ?? [], size ?? []].flat().map((name) => [name, undefined]));
  const fromStart = { ...values, ...changeArguments(source, unset, registry.schemas) };
  const parameters = registry.getParameters(buildRoute(endpoint));
  const given = pickBy(fromStart, (value, name) => value !== undefined && Object.hasOwn(parameters, name));
  const runner = findRunner((await getTargets(call)).reach, endpoint, Object.keys(given));
  if (!runner) return [];
  const script = `const rows = await all(${quote(endpoint.id)}, ${stringifyShown(given)}); return rows.length`;
  return [
    {
      tool: runner.definition.name,
      arguments: { script },
      why: "Count, total or filter all of them: edit the return.",
    },
  ];
}
