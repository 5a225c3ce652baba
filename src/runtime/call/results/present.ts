import type { Hint } from "../../failure.js";
import { quoteKey } from "../../plan/route.js";
import { ENVELOPE } from "../../text/jmespath.js";
import type { ContentBlock } from "../../types.js";
import type { Exchange } from "../context/exchange.js";
import { hintSameCall, type Invocation, type Reply, warn } from "../context/invocation.js";
import type { Resolution } from "../context/resolution.js";
import { chooseHints, MAX_HINTS } from "../hints/choose.js";
import { listFilters, looserHints, nextPageHint } from "../hints/continuing.js";
import { declaredHint } from "../hints/declared.js";
import { inferredHints } from "../hints/inferred.js";
import { type ItemList, listIn } from "../requests/paging/items.js";
import { type PageState, pageState } from "../requests/paging/next-page.js";
import type { Outcome } from "../requests/run.js";
import { type Cut, fit } from "./cap.js";
import { buildWholeResponse, type Shaped, shape } from "./shape.js";
import { summarize } from "./summary.js";
import { MAX_DATA_TOKENS } from "./write-out.js";

/** Turns what a call did into what the model is told. */
export async function presentResult(
  call: Invocation,
  resolution: Resolution,
  outcome: Outcome,
): Promise<Reply> {
  const { value, source, writes } = outcome;
  const list = listIn(value, source?.endpoint);
  const state = list && source ? readPageState(call, source, list) : {};
  const listing = list && { ...state, count: list.items.length, filters: listFilters(call, source) };
  const whole = buildWholeResponse(outcome);
  const scope = {
    ...outcome.scope,
    result: list?.isAll && whole === value ? list.items : whole,
    [ENVELOPE]: whole,
  };
  const summary = summarize(call, resolution, outcome, scope, listing);
  const shaped = shape(call, outcome, list);
  const { data, cut, otherCuts = [] } = await fit(shaped.data, MAX_DATA_TOKENS);

  const { next: templates = [], undo } = call.tool;
  const declared = await Promise.all(templates.map((template) => declaredHint(call, template, scope)));
  const undoing = undo && writes.length > 0 ? await declaredHint(call, undo, scope, true) : [];
  const continuing = [
    ...(cut ? [cut, ...otherCuts] : []).flatMap((one) => restHint(call, shaped, one, writes.length > 0)),
    ...(source ? await nextPageHint(call, source, state) : []),
    ...(await morePartsHints(call, outcome)),
  ];
  const following =
    listing?.count === 0 && writes.length === 0
      ? looserHints(call, listing.filters)
      : await inferredHints(call, resolution, outcome, list, [...declared.flat(), ...undoing]);
  // The way on and the way back are never crowded out.
  const kept = [...undoing, ...continuing].slice(0, 2);
  const leading = chooseHints([...declared.flat(), ...following]).slice(0, MAX_HINTS - kept.length);

  const isListCut = cut?.unit === "items" && list && call.controls.response_filter === undefined;
  const returned = isListCut ? cut.kept : listing?.count;
  const total =
    state.total ?? (state.next || state.warning || source?.endpoint.paging ? undefined : listing?.count);
  const isPaged = returned !== undefined && (source?.endpoint.paging || state.next || returned !== total);
  return {
    summary,
    data,
    page: isPaged ? { returned, total } : undefined,
    resolved: resolution.resolved,
    omitted: shaped.omitted,
    next: chooseHints([...leading, ...kept]),
    files: [source ?? outcome.lead, ...Object.values(outcome.parts ?? {})].flatMap(fileBlock),
  };
}

function readPageState(call: Invocation, exchange: Exchange, { items }: ItemList): PageState {
  const state = pageState(exchange, items, call.registry.schemas);
  if (state.warning) warn(call, state.warning);
  return state;
}

async function morePartsHints(call: Invocation, { parts = {} }: Outcome): Promise<Hint[]> {
  const hints: Hint[] = [];
  for (const [name, part] of Object.entries(parts)) {
    const list = listIn(part.response.data, part.endpoint);
    const state = list ? readPageState(call, part, list) : {};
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
function restHint(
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

function fileBlock(exchange: Exchange | undefined): ContentBlock[] {
  if (!exchange?.response.file) return [];
  const { mediaType: mimeType, base64, name = "answer" } = exchange.response.file;
  if (/^image\/(png|jpeg|gif|webp)$/.test(mimeType)) return [{ type: "image", data: base64, mimeType }];
  if (mimeType.startsWith("audio/")) return [{ type: "audio", data: base64, mimeType }];
  return [
    {
      type: "resource",
      resource: { uri: `attachment:///${encodeURIComponent(name)}`, mimeType, blob: base64 },
    },
  ];
}
