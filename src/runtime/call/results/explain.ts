import type { Failure, FailureReport, Hint } from "../../failure.js";
import { isTemporary } from "../../http/response/category.js";
import type { ErrorWording } from "../../plan/endpoint.js";
import { defined } from "../../text/json.js";
import { listed } from "../../text/words.js";
import type { OperationCall } from "../context/exchange.js";
import { coversMany, hintSameCall, type Invocation, warn } from "../context/invocation.js";
import type { Resolution } from "../context/resolution.js";
import { declaredHint } from "../hints/declared.js";
import { hintCheck, hintSearches } from "../hints/recovery.js";
import type { Session } from "../requests/session.js";
import { nameNotFound } from "../resolve/failures.js";

/** Adds what only the whole call knows: what was done before the failure, and what to do now. */
export async function explainFailure(
  cause: Failure,
  session: Session,
  resolution?: Resolution,
  saveProgress?: () => Promise<string | undefined>,
): Promise<Failure> {
  const { call } = session;
  const sent = session.failures.get(cause);
  const named = blameGuess(call, cause, sent, resolution);
  const worded = named === cause ? await rewordFailure(call, cause, sent, resolution) : named;
  const { errorCategory, outcome, next = [] } = worded.report;
  const recover =
    outcome === "unknown" ? hintCheck : errorCategory === "not_found" ? hintSearches : undefined;
  const failure = worded.with({ next: [...next, ...(sent && recover ? await recover(call, sent) : [])] });
  if (session.hasWritten) return explainPartialFailure(failure, session, saveProgress);
  if (!failure.report.isRetryable || session.cleared) return failure;
  const wait = failure.report.retryAfterMs;
  const retry = hintSameCall(
    call,
    wait ? `Again, after ${Math.ceil(wait / 1000)} s.` : "Again, shortly.",
    {},
    { resume: call.controls.resume },
  );
  return failure.with({ next: [...next, retry] });
}

/** If an unmatched name was sent as an ID, that is the likely cause of the API's error. */
function blameGuess(
  call: Invocation,
  failure: Failure,
  sent?: OperationCall,
  resolution?: Resolution,
): Failure {
  const values = Object.values(sent?.values ?? {})
    .flat()
    .map(String);
  const guess = resolution?.guesses.find(({ value }) => values.includes(value));
  if (!guess) return failure;
  if (failure.report.errorCategory === "not_found") return nameNotFound(call, guess);
  const { message, suggestion } = nameNotFound(call, guess).report;
  warn(call, `${message} It was tried as an ID. ${suggestion}`);
  return failure;
}

/** Applies the first of the manifest's `errors` rules that matches the API's refusal. */
export async function rewordFailure(
  call: Invocation,
  failure: Failure,
  sent?: OperationCall,
  resolution?: Resolution,
): Promise<Failure> {
  const { refusal, report } = failure;
  if (!refusal) return failure;
  const fits = ({ status, code }: ErrorWording): boolean =>
    (status?.includes(refusal.status) ?? true) && (code === undefined || refusal.codes.includes(code));
  const wording = [
    ...(call.tool.errors ?? []),
    ...(sent?.endpoint.errors ?? []),
    ...call.program.errors,
  ].find(fits);
  if (!wording) return failure;
  const { category, message, suggestion, tool, arguments: values } = wording;
  const scope = { inputs: resolution?.inputs ?? call.given, names: resolution?.names ?? {} };
  const instead =
    tool === undefined
      ? []
      : await declaredHint(call, { tool, arguments: values, why: "Use this instead." }, scope);
  return failure.with(
    defined({
      errorCategory: category,
      isRetryable: category && isTemporary(category) && report.outcome === "not_applied",
      message: message && `${message} ${report.message}`,
      suggestion,
      next: [...instead, ...(report.next ?? [])],
    }),
  );
}

/** Something was written, or may have been, so the same call must not simply be sent again. */
async function explainPartialFailure(
  failure: Failure,
  session: Session,
  saveProgress?: () => Promise<string | undefined>,
): Promise<Failure> {
  const { call, completed, unknownWrites } = session;
  const { steps } = call.route;
  const isOneRequest = steps.length === 1 && steps[0]?.forEach === undefined && !coversMany(call);
  if (isOneRequest && completed.length === 0) return failure;

  const resume = session.hasBegun ? await saveProgress?.() : call.controls.resume;
  const next: Hint[] = resume
    ? [hintSameCall(call, "Do the rest. No write is sent twice.", {}, { resume })]
    : [];
  const { suggestion = "", next: others = [] } = failure.report;
  const inDoubt =
    unknownWrites.length > 0
      ? `This may or may not have been applied: ${listed(unknownWrites, "and", 5)}. Check it first. `
      : "";
  const howToResume = call.tool.catalog
    ? "Use the resume call. You can correct its script, as long as it makes the finished writes unchanged. "
    : "Use the resume call; in it you can correct an argument that no finished step has used. ";
  const details: Partial<FailureReport> = {
    outcome: unknownWrites.length > 0 ? "unknown" : "partial",
    isRetryable: false,
    completed,
    suggestion:
      `${inDoubt}Do not start over: that would repeat what is done. ${resume ? howToResume : ""}${unknownWrites.length > 0 ? "" : suggestion}`.trim(),
    // A corrected call would start over too.
    next: [
      ...next,
      ...others.filter(({ tool }) => tool !== call.tool.definition.name || call.operation !== undefined),
    ],
  };
  return failure.with(details);
}
