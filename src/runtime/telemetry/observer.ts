import { Failure } from "../failure.js";
import { type Environment, readSettings, variableName } from "../settings.js";
import type { CallScope } from "../types.js";
import { openAuditFile } from "./audit.js";
import { formatLine } from "./line.js";
import { createRedactor, type Redactor } from "./redactor.js";
import { LOG_LEVELS, TELEMETRY_SETTINGS } from "./settings.js";
import { flushLines, writeLine } from "./stderr.js";
import { flushSpans, type SpanInfo, withSpan } from "./tracing.js";

export type LogLevel = Exclude<(typeof LOG_LEVELS)[number], "silent">;
export type Fields = Record<string, unknown>;

/** Logs, the audit file and spans, none of which ever shows a secret. */
export interface Observer extends Redactor {
  /** Whether the operator asked for argument values and bodies in logs. */
  readonly logValues: boolean;
  /** Runs a tool call within its span, and logs how it went. */
  call<T>(scope: CallScope, input: unknown, run: () => Promise<T>): Promise<T>;
  logs(level: LogLevel): boolean;
  log(level: LogLevel, message: string, fields?: Fields, scope?: CallScope): void;
  /** Absent if there is no audit file. */
  audit?: (scope: CallScope, fields: Fields) => void;
  close(): Promise<void>;
}

export function createObserver(environment: Environment, write = writeLine): Observer {
  const { logLevel, logValues, auditFile } = readSettings(TELEMETRY_SETTINGS, environment);
  const redactor = createRedactor();
  const levels: readonly string[] = LOG_LEVELS;
  const logs = (level: LogLevel): boolean => levels.indexOf(level) >= levels.indexOf(logLevel);

  const log: Observer["log"] = (level, message, fields, scope) => {
    if (!logs(level)) return;
    const time = Date.now();
    write(() => formatLine(time, { level, message, ...fields }, redactor, scope));
  };

  function auditTo(append: (line: string) => void): Observer["audit"] {
    return (scope, fields) => {
      try {
        append(formatLine(Date.now(), fields, redactor, scope));
      } catch (error) {
        // The write has happened, so failing its call would mislead. The log keeps the entry instead.
        log("error", "The audit file cannot be written.", { ...fields, cause: String(error) }, scope);
      }
    };
  }

  async function call<T>(scope: CallScope, input: unknown, run: () => Promise<T>): Promise<T> {
    const started = performance.now();
    const fields = (): Fields => ({
      ms: elapsedSince(started),
      retries: scope.retries || undefined,
      arguments: logValues ? input : undefined,
    });
    try {
      const result = await withSpan(scope, () => callSpan(scope, redactor), run);
      log("info", "call", fields(), scope);
      return result;
    } catch (error) {
      const failure = Failure.from(error);
      const isOurs = failure.report.errorCategory === "internal" && !failure.refusal;
      // Any other message may quote arguments or responses, so it is logged only on request.
      const cause = logValues || isOurs ? failure.message : undefined;
      log(isOurs ? "error" : "warn", "call failed", { ...fields(), ...failureFields(failure), cause }, scope);
      throw error;
    }
  }

  const auditVariable = variableName(environment.prefix, "auditFile");
  const audit = auditFile ? auditTo(openAuditFile(auditFile, auditVariable)) : undefined;
  return { ...redactor, logValues, call, logs, log, audit, close };
}

async function close(): Promise<void> {
  flushLines();
  await flushSpans();
}

export const elapsedSince = (started: number): number => Math.round((performance.now() - started) * 10) / 10;

export function failureFields({ report, refusal }: Failure): Fields {
  return { outcome: report.outcome, errorCategory: report.errorCategory, status: refusal?.status };
}

/** Named as in OpenTelemetry's conventions for MCP. */
function callSpan(scope: CallScope, { redact }: Redactor): SpanInfo {
  const tool = redact(scope.tool);
  const attributes = {
    "mcp.method.name": "tools/call",
    "gen_ai.tool.name": tool,
    "gen_ai.tool.call.id": scope.id,
  };
  return { kind: "call", name: `tools/call ${tool}`, attributes };
}
