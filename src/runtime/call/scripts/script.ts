import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import type { ScriptRequest, Settlement } from "../../sandbox/protocol.js";
import { runInSandbox } from "../../sandbox/sandbox.js";
import { isRecord, parseJson, stringifyShown } from "../../text/json.js";
import type { Invocation, Reply } from "../context/invocation.js";
import { readPlaceholder } from "../context/placeholders.js";
import type { Outcome } from "../requests/run.js";
import type { Session } from "../requests/session.js";
import { rewordFailure } from "../results/explain.js";
import type { Host, PreparedRequest, Script } from "../steps/host.js";
import { explainNoList, explainScriptError } from "./errors.js";
import { prepareRequest } from "./prepare.js";
import { presentScript, warnOfMisreadings } from "./present.js";
import { SeenSecrets } from "./secrets.js";
import { type ScriptRun, startRun, Transcript } from "./transcript.js";

/** A model's script: it runs in the sandbox, and each of its requests is checked as a catalog call is. */
export class CatalogScript implements Script {
  readonly transcript: Transcript;

  constructor(
    private readonly call: Invocation,
    source: string,
  ) {
    this.transcript = new Transcript(source, new SeenSecrets(call));
  }

  async run(host: Host): Promise<unknown> {
    const { settings } = this.call;
    const run = startRun();
    this.transcript.run = run;
    const job = {
      source: toFunctionBody(this.transcript.source),
      now: host.clock.now,
      seed: Number.parseInt(host.clock.seed.slice(0, 8), 16),
      timeZone: settings.timeZone,
      signal: host.signal,
      respond: (request: ScriptRequest) => this.respond(host, request, run),
      log: (line: string) => void run.logs.push(line),
    };
    run.end = await runInSandbox(job, settings).catch((error) => {
      if (!host.signal.aborted || host.signal.reason instanceof Failure) throw host.signal.reason ?? error;
      throw new Failure("transient", "The call was cancelled.", { isRetryable: true });
    });
    const { json, error } = run.end;
    if (!error) return json === undefined ? undefined : parseJson(json);
    run.thrown =
      run.failures.get(error.requestId ?? 0) ??
      explainScriptError(error, settings, run.responses.describeLast());
    throw run.thrown;
  }

  prepare(session: Session, operation: string, args: Values, deferred: Values): Promise<PreparedRequest> {
    return prepareRequest(session, this.transcript, { operation, args, deferred });
  }

  reviewTrial(): Promise<void> {
    return warnOfMisreadings(this.call, this.transcript);
  }

  present(session: Session, { value }: Outcome): Promise<Reply> {
    return presentScript(session, value, this.transcript);
  }

  private async respond(host: Host, request: ScriptRequest, run: ScriptRun): Promise<Omit<Settlement, "id">> {
    const { id, kind, operation, json } = request;
    run.lines.set(id, request.line);
    try {
      const args = JSON.parse(json, reviveBigInt);
      const value = await (kind === "all" ? host.all(operation, args) : host.call(operation, args));
      run.lines.delete(id);
      const placeholder = readPlaceholder(value);
      if (placeholder !== undefined) return { kind: "placeholder", json: JSON.stringify(placeholder) };
      this.transcript.noteOmitted(request);
      run.responses.add(operation, value);
      this.transcript.secrets.add(value, this.transcript.endpoints.get(operation));
      return { kind: "response", json: stringifyShown(value) };
    } catch (error) {
      const endpoint = this.transcript.endpoints.get(operation);
      const failure = kind === "all" ? explainNoList(Failure.from(error), endpoint) : Failure.from(error);
      run.failures.set(id, failure);
      const { report } = await rewordFailure(this.call, failure, endpoint && { endpoint, values: {} });
      const { errorCategory, message, isRetryable, outcome } = report;
      const fields = { errorCategory, message, isRetryable, outcome, status: failure.refusal?.status };
      return { kind: "error", json: this.call.observer.redact(JSON.stringify(fields), this.call.scope) };
    }
  }
}

/** Models also send a Markdown block, or a whole function. Neither change moves a line. */
function toFunctionBody(source: string): string {
  const code = source.replace(/^(\s*)```\w*(\r?\n.*\n)```\s*$/s, "$1$2");
  const start = /^\s*(\(?)async\s*(?:function\s*)?\(\s*\)/.exec(code);
  const expression = code.trimEnd().replace(/;$/, "");
  if (!start || !expression.endsWith(start[1] ? "()" : "}")) return code;
  return `return (${expression}\n)${start[1] ? "" : "()"}`;
}

function reviveBigInt(_key: string, value: unknown): unknown {
  const digits = isRecord(value) ? value.$bigint : undefined;
  if (typeof digits !== "string" || !/^-?\d+$/.test(digits)) return value;
  return Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits);
}
