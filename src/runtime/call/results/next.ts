import type { Hint } from "../../failure.js";
import type { Scope } from "../../plan/expression.js";
import { quoteKey } from "../../plan/route.js";
import { stringifyShown } from "../../text/json.js";
import { hintSameCall, type Invocation, warn } from "../context/invocation.js";
import { chooseHints, MAX_HINTS, MAX_INFERRED_HINTS } from "../hints/choose.js";
import { looserHints, nextPageHint } from "../hints/continuing.js";
import { declaredHint } from "../hints/declared.js";
import { inferHints } from "../hints/inferred.js";
import { hintScript } from "../hints/script.js";
import { listIn } from "../requests/paging/items.js";
import { pageState } from "../requests/paging/next-page.js";
import type { Outcome } from "../requests/run.js";
import type { Cut } from "./cap.js";
import type { Shaped } from "./shape.js";
import type { Listing } from "./summary.js";

/** What a result's hints are made from. */
export interface Shown {
  outcome: Outcome;
  /** What the manifest's expressions see. */
  scope: Scope;
  shaped: Shaped;
  cuts: Cut[];
  listing?: Listing;
  /** The call that polls the work, after a 202. */
  status?: Hint;
}

/** A result's `next`: the manifest's hints, then inferred ones, then the undo and the way to the rest. */
export async function chooseNext(call: Invocation, shown: Shown): Promise<Hint[]> {
  const { outcome, scope, shaped, cuts, listing } = shown;
  const { source, writes } = outcome;
  // A tally's rows are not resources, so nothing follows from them.
  if (source?.aggregation && (source.aggregation.isTally || listing?.count === 0))
    return cuts.flatMap((cut) => hintRest(call, shaped, cut, false));
  const { next: templates = [], undo } = call.tool;
  const declared = (await Promise.all(templates.map((one) => declaredHint(call, one, scope)))).flat();
  const undoing = undo && writes.length > 0 ? await declaredHint(call, undo, scope, true) : [];
  const continuing = [
    ...cuts.flatMap((cut) => hintRest(call, shaped, cut, writes.length > 0)),
    ...(source && listing ? await nextPageHint(call, source, listing) : []),
    ...(await hintMoreOfParts(call, outcome)),
  ];
  // The undo and the next page are never crowded out.
  const reserved = [...undoing, ...continuing].slice(0, 2);
  const inferred = (await infer(call, shown, [...declared, ...undoing])).slice(0, MAX_INFERRED_HINTS);
  const leading = chooseHints([...declared, ...inferred]).slice(0, MAX_HINTS - reserved.length);
  return chooseHints([...leading, ...reserved]);
}

async function infer(call: Invocation, shown: Shown, declared: Hint[]): Promise<Hint[]> {
  const { outcome, shaped, listing, status } = shown;
  // Nothing else can follow work that is not finished.
  if (status) return [status];
  if (listing?.count === 0 && outcome.writes.length === 0) return looserHints(call, listing.filters);
  const kept = shaped.filtering && new Set(shaped.filtering.rows);
  const script =
    listing && outcome.source
      ? await hintScript(call, outcome.source, kept?.size ?? listing.count, !!listing.next)
      : [];
  const hints = [...script, ...(await inferHints(call, outcome, declared, kept))];
  const leaks = (hint: Hint): boolean =>
    [...shaped.secrets].some((one) => stringifyShown(hint).includes(one));
  return hints.filter((hint) => shaped.secrets.size === 0 || !leaks(hint));
}

async function hintMoreOfParts(call: Invocation, { parts = {} }: Outcome): Promise<Hint[]> {
  const hints: Hint[] = [];
  for (const [name, part] of Object.entries(parts)) {
    const list = listIn(part.response.data, part.endpoint);
    const state = list ? pageState(part, list.items, call.registry.schemas) : {};
    if (state.warning) warn(call, state.warning);
    if (!list || !state.next || !state.isSure) continue;
    warn(
      call,
      `${name} holds only the first ${list.items.length}${state.total ? ` of ${state.total}` : ""}.`,
    );
    await call.registry.openCatalog();
    hints.push(...(await nextPageHint(call, part, state)));
  }
  return hints;
}

/** Says what was cut, and gives the filter that selects the rest. */
function hintRest(
  call: Invocation,
  shaped: Shaped,
  { path, kept, total, unit }: Cut,
  hasWritten: boolean,
): Hint[] {
  const { response_filter: filter, response_format: format } = call.controls;
  const steps = [...shaped.path, ...path].map((key) =>
    /^\d+$/.test(key) ? `[${key}]` : `.${quoteKey(key)}`,
  );
  const place = steps.join("").replace(/^\./, "");
  const remedy = hasWritten
    ? "Read the rest with another tool"
    : "Narrow the call, or select with response_filter";
  warn(call, `Too large: ${place || "data"} is cut to ${kept} of ${total} ${unit}. ${remedy}.`);
  if (hasWritten || kept === 0) return [];
  const rest = unit === "fields" ? `from_items(items(${place || "@"})[${kept}:])` : `${place}[${kept}:]`;
  const controls = {
    response_filter: filter === undefined ? rest : `${filter} | ${rest}`,
    response_format: format ?? (filter === undefined && unit === "items" ? "concise" : undefined),
    resume: call.controls.resume,
  } as const;
  return [hintSameCall(call, `The other ${total - kept} ${unit}.`, {}, controls)];
}
