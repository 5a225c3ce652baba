import { JSException, type JSValueHandle, QuickJS, type QuickJSOptions } from "quickjs-wasi";
import { transform } from "sucrase";
import { PRELUDE } from "./prelude.js";
import type { ScriptEnd, ScriptError, ScriptLimit, ScriptStart, Turn, TurnResult } from "./protocol.js";
import { createClock, findZoneOffset } from "./time.js";

const FILE = "script.js";
const STACK_BYTES = 256 * 1024;
const MAX_MESSAGE_LENGTH = 2000;
const MAX_MISSES = 100;
/** Roughly what the server keeps for a request while it is under way. It keeps the arguments until the call ends. */
const REQUEST_BYTES = 8192;
/** Roughly what JSON takes once it is parsed. */
const BYTES_PER_CHARACTER = 5;

const findLine = (stack = ""): number | undefined => Number(/script\.js:(\d+)/.exec(stack)?.[1]) || undefined;

/** One run of one script, in a QuickJS instance of its own. */
export class Machine {
  private vm!: QuickJS;
  private driver!: JSValueHandle;
  private result: TurnResult = { requests: [], logs: [], computeMs: 0 };
  private readonly end: Required<Pick<ScriptEnd, "misses">> & ScriptEnd = { misses: [] };
  private readonly unhandled = new Map<number, JSValueHandle[]>();
  private deadline = Infinity;
  private pending = 0;
  private reservedBytes = 0;
  private argumentBytes = 0;
  private outputBytes = 0;

  private constructor(private readonly start: ScriptStart) {}

  static async create(wasm: object, start: ScriptStart): Promise<Machine> {
    const machine = new Machine(start);
    const options: QuickJSOptions = {
      wasm,
      wasi: createClock(start),
      timezoneOffset: start.timeZone ? (seconds) => findZoneOffset(start.timeZone, seconds) : "host",
      memoryLimit: start.memoryBytes,
      maxStackSize: STACK_BYTES,
      interruptHandler: () => machine.mustStop(),
      onUnhandledRejection: (promise, reason, isHandled) => {
        // The promise is held too, so that no other one takes its identity.
        if (!isHandled) return void machine.unhandled.set(promise.identity, [reason.dup(), promise.dup()]);
        for (const handle of machine.unhandled.get(promise.identity) ?? []) handle.dispose();
        machine.unhandled.delete(promise.identity);
      },
    };
    machine.vm = await QuickJS.create(options);
    return machine;
  }

  /** Like a Node process, a script ends once it has returned and none of its requests is under way. */
  takeTurn({ start, settlements, timeLeftMs }: Turn): TurnResult {
    const { vm, end } = this;
    const began = performance.now();
    this.deadline = began + timeLeftMs;
    this.result = { requests: [], logs: [], computeMs: 0 };
    try {
      if (start) this.begin(start.source);
      for (const { id, kind, json } of settlements) {
        this.reserve((json?.length ?? 0) * BYTES_PER_CHARACTER);
        this.pending--;
        this.drive("settle", ...[id, kind, json].map((value) => vm.hostToHandle(value)));
        // The script's order of work must not depend on which responses arrive together.
        vm.executePendingJobs();
      }
      vm.executePendingJobs();
      const [reason] = this.unhandled.values().next().value ?? [];
      if (reason && this.pending === 0) this.drive("fail", reason);
    } catch (error) {
      this.fail(toScriptError(error));
    }
    if (this.pending === 0 && end.unawaited === undefined) {
      this.fail({ name: "Error", message: "The script waits for a promise that nothing will settle." });
    }
    const isOver = end.error !== undefined || this.pending === 0;
    return { ...this.result, computeMs: performance.now() - began, end: isOver ? end : undefined };
  }

  private begin(source: string): void {
    const { vm } = this;
    const emit = vm.newFunction("emit", (...values) => {
      const [kind, ...texts] = values.map((value) => (value.isUndefined ? undefined : value.toString()));
      this.receive(kind, texts);
      return vm.undefined;
    });
    this.driver = vm.callFunction(vm.evalCode(PRELUDE, "prelude.js"), vm.undefined, emit);
    // Neither the wrapper nor the removal of types moves a line.
    const { code } = transform(`(async () => {${source}\n})`, {
      transforms: ["typescript"],
      disableESTransforms: true,
      keepUnusedImports: true,
    });
    this.drive("start", vm.evalCode(code, FILE));
  }

  /** WebAssembly's memory grows in small steps, each slower than the last. One large allocation takes them at once. */
  private reserve(bytes: number): void {
    const used = this.vm.getAllocatedSize();
    if (used + bytes <= this.reservedBytes) return;
    this.reservedBytes = (used + bytes) * 1.5;
    const size = Math.floor(Math.min(this.reservedBytes, this.start.memoryBytes * 0.9) - used);
    if (size > 0) this.vm.evalCode(`void new ArrayBuffer(${size})`);
  }

  private drive(name: string, ...values: JSValueHandle[]): void {
    this.driver.getProp(name).consume((method) => this.vm.callFunction(method, this.vm.undefined, ...values));
    for (const value of values) value.dispose();
  }

  private receive(
    kind: string | undefined,
    [first, second = "", id, stack, names]: (string | undefined)[],
  ): void {
    const { end, result } = this;
    const text = first ?? "";
    if (kind === "error") {
      this.fail({ name: text, message: second, line: findLine(stack), requestId: Number(id) || undefined });
    } else if (end.error) {
      // Nothing that a script does after its failure counts.
    } else if (kind === "one" || kind === "all") {
      this.argumentBytes += text.length + second.length;
      if (this.argumentBytes + this.pending * REQUEST_BYTES > this.start.memoryBytes) this.exceed("memory");
      const omitted = names ? names.slice(0, MAX_MESSAGE_LENGTH).split(",") : undefined;
      result.requests.push({
        id: Number(id),
        kind,
        operation: text,
        json: second,
        omitted,
        line: findLine(stack),
      });
      this.pending++;
    } else if (kind === "miss") {
      if (end.misses.length < MAX_MISSES) end.misses.push([text, second.slice(0, 100)]);
    } else {
      this.outputBytes += Buffer.byteLength(text) + 1;
      if (this.outputBytes > this.start.outputBytes) this.exceed("output");
      else if (kind === "log") result.logs.push(text);
      else Object.assign(end, { json: first, unawaited: this.pending });
    }
  }

  private mustStop(): boolean {
    if (performance.now() > this.deadline) this.exceed("time");
    return this.end.error !== undefined;
  }

  private exceed(limit: ScriptLimit): void {
    this.fail({ name: "Error", message: "", limit });
  }

  /** The first error stands. A limit's error gets its line from the interruption that follows it. */
  private fail({ name, message, ...rest }: ScriptError): void {
    const limit = name === "InternalError" && message === "out of memory" ? "memory" : rest.limit;
    this.end.error ??= {
      ...rest,
      name: name.slice(0, 100),
      message: message.slice(0, MAX_MESSAGE_LENGTH),
      limit,
    };
    if (this.end.error.limit) this.end.error.line ??= rest.line;
  }
}

function toScriptError(error: unknown): ScriptError {
  const { name, message, stack, loc } = error as Error & { loc?: { line: number } };
  if (error instanceof JSException || !loc) return { name, message, line: findLine(stack) };
  // Sucrase's message ends in a position, whose column counts the wrapper.
  return { name: "SyntaxError", message: message.replace(/ \(\d+:\d+\)$/, ""), line: loc.line };
}
