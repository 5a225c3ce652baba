import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { buildInput } from "../../runtime/plan/route.js";
import type { Input } from "../../runtime/plan/tool.js";
import { mapValues, pickBy } from "../../runtime/text/json.js";
import { specChanges } from "../spec-changes.js";
import { argumentChanges, breaking, type Change, type Comparers, compatible } from "./change.js";
import type { FullView } from "./read-server.js";

interface Runnable extends Endpoint {
  inputs: Record<string, Input>;
}

/**
 * Lists the changes to catalog operations. If the whole catalog was added or removed, the tool changes already
 * say so.
 */
export function catalogChanges(before: FullView, after: FullView, comparers: Comparers): Change[] {
  if (!before.restrictions || !after.restrictions) return [];
  const [old, now] = [runnableIn(before), runnableIn(after)];
  const routes = (operations: Map<string, Runnable>): Map<string, string> =>
    new Map([...operations].map(([id, { method, path }]) => [id, `${method} ${path}`]));
  const { added, gone, renamed, moved } = specChanges(routes(old), routes(now));
  const nameSubject = (id: string): string => `catalog (${id})`;

  const kept = [...old].flatMap(([id, was]) => {
    const is = now.get(id);
    if (!is) return [];
    // Each risk has its own `run_*` tool, so a lower risk breaks old calls just as a higher one does.
    const risk = `risk went from ${was.risk} to ${is.risk}; it now needs run_${is.risk}_operation`;
    return [
      ...(was.risk === is.risk ? [] : [breaking(nameSubject(id), risk)]),
      ...argumentChanges(nameSubject(id), was.inputs, is.inputs, comparers),
    ];
  });
  const fate = (id: string): string => {
    const restriction = after.restrictions?.find(({ operation }) => operation === id);
    if (!restriction) return "the operation is gone";
    return restriction.tool ? `only ${restriction.tool} runs it now` : "it is closed to the catalog";
  };
  return [
    ...gone.map((id) => breaking(nameSubject(id), fate(id))),
    ...renamed.map(({ from, to }) => breaking(nameSubject(from), `renamed to ${to}`)),
    ...kept,
    ...moved.map(({ id, from, to }) => compatible(nameSubject(id), `calls ${to}, was ${from}`)),
    ...added.map((id) => compatible(nameSubject(id), "a new operation")),
  ];
}

/** Lists the operations that the catalog runs, each with the arguments that no listed tool withholds. */
function runnableIn({ endpoints, restrictions = [] }: FullView): Map<string, Runnable> {
  const runnable = new Map<string, Runnable>();
  for (const [id, endpoint] of endpoints) {
    const own = restrictions.filter(({ operation }) => operation === id);
    if (own.some((restriction) => !restriction.arguments)) continue;
    const open = pickBy(endpoint.fields, (_, name) => !own.some((one) => one.arguments?.includes(name)));
    const inputs = mapValues(open, (field, name) => ({ ...buildInput(field, name), schema: field.schema }));
    runnable.set(id, { ...endpoint, inputs });
  }
  return runnable;
}
