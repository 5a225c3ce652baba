/**
 * JavaScript that runs inside QuickJS before each script, and defines the script's globals.
 * It is a function of `emit(kind, ...texts)`, its one way out, and returns the functions that drive the script.
 * A script can tamper with all of this, so the host trusts nothing that `emit` is given.
 */
export const PRELUDE = `(emit) => {
  const { parse, stringify } = JSON;
  const waiting = new Map();
  const requestIds = new WeakMap();
  const watchers = new Map();
  let lastId = 0;

  // JSON would silently turn each of these into {} or null.
  const toJson = (value, onBigInt, onNotFinite) => stringify(value, (key, part) => {
    if (typeof part === "bigint") return onBigInt(String(part));
    if (typeof part === "number") return Number.isFinite(part) ? part : onNotFinite(part, key);
    if (typeof part !== "object" || part === null) return part;
    if (part instanceof Promise) throw new TypeError("A promise was used as a value. Await it, or use Promise.all.");
    if (part instanceof Map) return Object.fromEntries(part);
    if (part instanceof Set || part instanceof Iterator) return [...part];
    return part instanceof Error ? { message: part.message, ...part } : part;
  });
  const show = (value) => toJson(value, String, String);
  const refuseNumber = (number, key) => {
    throw new TypeError("The argument " + key + " is " + number + ".");
  };

  // A prototype that reports each read of a field that its object lacks.
  const watcherFor = (operation) => {
    const missed = new Set(["then", "toJSON"]);
    const get = (target, key, receiver) => {
      if (typeof key === "string" && !(key in target) && !missed.has(key)) {
        missed.add(key);
        emit("miss", operation, key);
      }
      return Reflect.get(target, key, receiver);
    };
    if (!watchers.has(operation)) watchers.set(operation, new Proxy({}, { get }));
    return watchers.get(operation);
  };
  const watch = (value, watcher, depth) => {
    if (typeof value !== "object" || value === null) return;
    if (Array.isArray(value)) return value.forEach((item) => watch(item, watcher, depth + 1));
    Object.setPrototypeOf(value, watcher);
    if (depth === 0) for (const part of Object.values(value)) if (Array.isArray(part)) watch(part, watcher, 1);
  };

  // The twin of the gate's createPlaceholder, since a Proxy cannot cross into the sandbox.
  const createPlaceholder = (text) => new Proxy(() => createPlaceholder(text.slice(0, -1) + "()" + text.at(-1)), {
    get(_, key) {
      if (key === Symbol.toPrimitive || key === "toJSON" || key === "toString" || key === "valueOf") return () => text;
      return typeof key === "symbol" || key === "then" || key === "forEach" ? undefined : createPlaceholder(text.slice(0, -1) + "." + key + text.at(-1));
    },
  });

  const request = (kind, operation, values, ...extra) => {
    if (extra.some((part) => part !== undefined && typeof part !== "number" && !Array.isArray(part)))
      throw new TypeError("An operation takes all of its arguments in one object.");
    const json = toJson(values ?? {}, ($bigint) => ({ $bigint }), refuseNumber);
    // Made here, so that its stack has the line of the call.
    const error = new Error();
    const omitted = Object.keys(values ?? {}).filter((name) => values[name] === undefined);
    emit(kind, operation, json ?? "null", ++lastId, error.stack, omitted.join());
    return new Promise((resolve, reject) => waiting.set(lastId, { operation, resolve, reject, error }));
  };
  const operationFor = (name) => Object.assign((...values) => request("one", name, ...values), { operation: name });
  const log = (...parts) => emit("log", parts.map((part) => (typeof part === "string" ? part : show(part) ?? String(part))).join(" "));

  Object.assign(globalThis, {
    api: new Proxy({}, { get: (_, name) => (typeof name === "string" && name !== "then" && name !== "toJSON" ? operationFor(name) : undefined) }),
    all: (operation, values) => request("all", String(operation?.operation ?? operation), values),
    console: { log, info: log, warn: log, error: log, debug: log, table: log },
    TextEncoder: class {
      encode(text = "") {
        return Uint8Array.from(unescape(encodeURIComponent(String(text).toWellFormed())), (one) => one.charCodeAt(0));
      }
    },
    TextDecoder: class {
      decode(bytes = []) {
        return decodeURIComponent(escape(Array.from(new Uint8Array(bytes), (one) => String.fromCharCode(one)).join("")));
      }
    },
  });

  const fail = (error) => {
    const isError = error instanceof Error;
    const message = isError ? error.message : typeof error === "string" ? error : show(error);
    emit("error", isError ? error.name : "Error", message, requestIds.get(error), error?.stack);
  };
  return {
    fail,
    start: (script) => void script().then((value) => emit("return", show(value))).catch(fail),
    settle(id, kind, json) {
      const { operation, resolve, reject, error } = waiting.get(id);
      waiting.delete(id);
      const value = json === undefined ? undefined : parse(json);
      if (kind === "placeholder") return resolve(createPlaceholder(value));
      if (kind === "response") return watch(value, watcherFor(operation), 0), resolve(value);
      requestIds.set(error, id);
      reject(Object.assign(error, value));
    },
  };
}`;
