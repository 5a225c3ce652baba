import type { Failure, Hint } from "../../failure.js";
import type { Tool } from "../../plan/tool.js";
import { isRecord, mapValues, pickBy, stringifyShown } from "../../text/json.js";
import { shorten } from "../../text/words.js";
import type { ToolResult } from "../../types.js";
import type { CallContext, Reply } from "../context/invocation.js";
import { chooseHints } from "../hints/choose.js";
import { fit } from "./cap.js";

const MAX_TOKENS = 25_000;
const MAX_WARNINGS = 10;

/** The rest of `MAX_TOKENS` is left for the summary, warnings and hints. */
export const MAX_DATA_TOKENS = 22_000;

export async function writeReply(context: CallContext, tool: Tool, reply: Reply): Promise<ToolResult> {
  const { summary, data, logs, page, resolved, omitted, next, files = [], ask } = reply;
  const text = await serialize(context, {
    summary,
    data,
    logs,
    page,
    etag: reply.etag,
    location: reply.location,
    files: reply.largeFiles,
    resolved,
    omitted,
    ...collectNotes(context),
    next,
  });
  return {
    content: [{ type: "text", text }, ...files],
    ...(tool.definition.outputSchema && { structuredContent: JSON.parse(text) }),
    ...(ask && { ask: { ...ask, message: context.observer.redact(ask.message) } }),
  };
}

export async function writeFailure(context: CallContext, { report }: Failure): Promise<ToolResult> {
  const { next = [], message, ...rest } = report;
  const { errorCategory, isRetryable, outcome } = report;
  const lead = { isError: true, errorCategory, isRetryable, outcome, message: shorten(message, 4000) };
  const text = await serialize(context, {
    ...lead,
    ...rest,
    ...collectNotes(context),
    next: chooseHints(next),
  });
  return { content: [{ type: "text", text }], isError: true };
}

function collectNotes({ scope: { retries, warnings } }: CallContext): {
  retries?: number;
  warnings: string[];
} {
  const shown = warnings.slice(0, MAX_WARNINGS).map((warning) => shorten(warning, 400));
  if (warnings.length > shown.length) shown.push(`${warnings.length - shown.length} more warnings.`);
  return { retries: retries || undefined, warnings: shown };
}

/** Empty fields are left out of a result, except `data` and `example`, where emptiness is information. */
const saysSomething = (value: unknown, key: string): boolean =>
  value !== undefined &&
  (key === "data" || key === "example" || typeof value !== "object" || Object.keys(value ?? {}).length > 0);

async function serialize({ observer }: CallContext, whole: Record<string, unknown>): Promise<string> {
  const body = pickBy(whole, saysSomething);
  const text = stringifyShown(body);
  return observer.redact(
    text.length * 3 <= MAX_TOKENS ? text : stringifyShown(await fitResult(JSON.parse(text))),
  );
}

/** `data` usually fits by now. A result can still be too large if its hints repeat large arguments, or its notes are long. */
async function fitResult(body: Record<string, unknown>): Promise<unknown> {
  const fits = async (value: unknown): Promise<boolean> => !(await fit(value, MAX_TOKENS - 200)).cut;
  if (await fits(body)) return body;
  const { next, candidates, ...rest } = body;
  const slim = {
    ...rest,
    candidates: (candidates as { call: Hint }[] | undefined)?.map((one) => ({
      ...one,
      call: slimHint(one.call),
    })),
    next: (next as Hint[] | undefined)?.map(slimHint),
  };
  if (await fits(slim)) return slim;
  const others = Object.keys(slim).length;
  const cutParts = await Promise.all(
    Object.entries(slim).map(
      async ([key, value]) =>
        [key, await fit(value, key === "data" ? MAX_DATA_TOKENS / 2 : MAX_DATA_TOKENS / 2 / others)] as const,
    ),
  );
  const notes = cutParts.flatMap(([key, { cut }]) =>
    cut ? [`${key} is cut to ${cut.kept} of ${cut.total} ${cut.unit}.`] : [],
  );
  const kept = mapValues(Object.fromEntries(cutParts), ({ data }) => data);
  return { ...kept, warnings: [...notes, ...((kept.warnings as string[] | undefined) ?? [])] };
}

/** Replaces a hint's large arguments with entries in `needs`, since the model already has their values. */
function slimHint(hint: Hint): Hint {
  const isRun = "operation" in hint.arguments && isRecord(hint.arguments.arguments);
  const all = isRun ? (hint.arguments.arguments as Hint["arguments"]) : hint.arguments;
  const small = pickBy(all, (value) => stringifyShown(value).length <= 500);
  const needs = [...(hint.needs ?? []), ...Object.keys(all).filter((name) => !(name in small))];
  return {
    ...hint,
    arguments: isRun ? { ...hint.arguments, arguments: small } : small,
    ...(needs.length > 0 && { needs }),
  };
}
