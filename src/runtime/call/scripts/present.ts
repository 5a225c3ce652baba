import type { Failure, FailureReport } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { parseExpression, search } from "../../text/jmespath.js";
import { defined } from "../../text/json.js";
import { listed } from "../../text/words.js";
import { readDocs } from "../catalog-tools/signatures.js";
import { type Invocation, type Reply, warn } from "../context/invocation.js";
import { countNoun } from "../context/naming.js";
import type { Session } from "../requests/session.js";
import { fit } from "../results/cap.js";
import { MAX_DATA_TOKENS } from "../results/write-out.js";
import { locateFailure } from "./errors.js";
import type { Transcript } from "./transcript.js";

const MAX_LOG_TOKENS = 4000;
const MAX_MEANINGS = 5;

export async function presentScript(
  session: Session,
  value: unknown,
  transcript: Transcript,
): Promise<Reply> {
  const { call } = session;
  const { unknownWrites } = session;
  if (unknownWrites.length > 0)
    warn(call, `This may or may not have been applied, so check it: ${listed(unknownWrites, "and", 5)}.`);
  warnOfMistakes(call, transcript);
  await warnOfMisreadings(call, transcript);
  const logs = await showLogs(call, transcript);
  const filter = call.controls.response_filter;
  const masked = await transcript.secrets.mask(value);
  const selected = filter === undefined ? masked : search(parseExpression(filter), masked);
  const { data, cut } = await fit(selected, MAX_DATA_TOKENS - (logs ? MAX_LOG_TOKENS : 0));
  if (cut) {
    const remedy = session.hasWritten
      ? "Do not repeat its writes to see the rest"
      : "Return only the fields or counts that you need";
    warn(
      call,
      `Too large: ${["data", ...cut.path].join(".")} is cut to ${cut.kept} of ${cut.total} ${cut.unit}. ${remedy}.`,
    );
  }
  const counts = `${countNoun(session.reads, "read")} and ${countNoun(session.completed.length, "write")}`;
  const inDoubt =
    unknownWrites.length > 0 ? `, and may have made ${countNoun(unknownWrites.length, "more write")}` : "";
  const isMute = value === undefined && !logs;
  return {
    summary: `The script made ${counts}${inDoubt}${isMute ? ", and returned nothing; `return` gives a result" : ""}.`,
    data,
    logs,
    resolved: showResolved(transcript),
  };
}

export async function presentScriptFailure(
  call: Invocation,
  failure: Failure,
  transcript: Transcript,
): Promise<Failure> {
  const located = locateFailure(failure, transcript.source, transcript.findLine(failure));
  await warnOfMisses(call, transcript);
  // Each of these may quote a value that the script passed on.
  const { message, issues, attempted, completed } = located.report;
  const masked = (await transcript.secrets.mask({
    message,
    issues,
    attempted,
    completed,
  })) as Partial<FailureReport>;
  return located.with(defined({ ...masked, logs: await showLogs(call, transcript) }));
}

/** What would make the script's result look right when it is not. */
function warnOfMistakes(call: Invocation, { run }: Transcript): void {
  const { unawaited = 0 } = run.end ?? {};
  if (run.failures.size > 0) {
    const messages = [...new Set([...run.failures.values()].map(({ message }) => message))];
    warn(
      call,
      `The script caught the failure of ${countNoun(run.failures.size, "request")}: ${listed(messages, "and", 2)}`,
    );
  }
  if (unawaited > 0) {
    warn(
      call,
      `The script returned before ${countNoun(unawaited, "request")} had finished. They were completed, but data does not reflect them: await each one.`,
    );
  }
}

/** What may have made the script choose the wrong items, to count or to change. */
export async function warnOfMisreadings(call: Invocation, transcript: Transcript): Promise<void> {
  for (const filter of transcript.lostFilters)
    warn(call, `The argument ${filter} was undefined, so the request was sent without it.`);
  for (const warning of transcript.pages.listWarnings()) warn(call, warning);
  await warnOfMisses(call, transcript);
}

async function warnOfMisses(call: Invocation, { run, endpoints }: Transcript): Promise<void> {
  const misses = run.end?.misses ?? [];
  for (const warning of run.responses.describeMisses(misses, endpoints, await readDocs(call)))
    warn(call, warning);
}

async function showLogs(call: Invocation, transcript: Transcript): Promise<string[] | undefined> {
  const { logs } = transcript.run;
  if (logs.length === 0) return undefined;
  const { data, cut } = await fit(await transcript.secrets.mask(logs), MAX_LOG_TOKENS);
  if (cut) warn(call, `Too large: logs are cut to ${cut.kept} of ${cut.total} ${cut.unit}.`);
  return data as string[];
}

/** An argument that took many names is left out, since its list would be longer than the result. */
function showResolved({ resolved }: Transcript): Values {
  const few = [...resolved].filter(([, meanings]) => meanings.size <= MAX_MEANINGS);
  return Object.fromEntries(
    few.map(([argument, meanings]) => [
      argument,
      meanings.size === 1 ? [...meanings.values()][0] : [...meanings.values()],
    ]),
  );
}
