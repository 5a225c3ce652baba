import { AsyncLocalStorage } from "node:async_hooks";
import crypto from "node:crypto";
import { syncBuiltinESMExports } from "node:module";
import type { FrozenClock } from "../context/clearance.js";

// A handler that puts the time or a random ID into a request must build the same request when it runs again.
// It runs in this process, so the global sources of both are wrapped. Outside a handler they work as always.

interface Replay {
  readTime(): number;
  drawBytes(count: number): Buffer;
  over: AbortSignal;
}

const MAX_READINGS = 10_000;
const RealDate = Date;
const readRealTime = Date.now;
const replays = new AsyncLocalStorage<Replay | undefined>();

/** Runs `work` so that it reads the times and draws the random values that it did in this call's earlier runs. */
export function withFrozenClock<T>(clock: FrozenClock, over: AbortSignal, work: () => T): T {
  wrapGlobals();
  const { readings } = clock;
  // Past the recorded readings, time runs on from the last of them, so a handler can still wait for a deadline.
  let lag = 0;
  let position = 0;
  const stream = crypto.createCipheriv("aes-256-ctr", Buffer.from(clock.seed, "hex"), Buffer.alloc(16));
  const readTime = (): number => {
    const time = readings[position] ?? readRealTime() - lag;
    if (position < readings.length) lag = readRealTime() - time;
    else if (position < MAX_READINGS) readings.push(time);
    position++;
    return time;
  };
  return replays.run({ readTime, drawBytes: (count) => stream.update(Buffer.alloc(count)), over }, work);
}

/** Runs the server's own code, which a handler has called, on the real clock. */
export const withRealClock = <T>(work: () => T): T =>
  replays.getStore() ? replays.run(undefined, work) : work();

function findReplay(): Replay | undefined {
  const replay = replays.getStore();
  return replay?.over.aborted ? undefined : replay;
}

/** Replaces a function. `frozen` runs in its place within a handler, unless it returns undefined. */
function wrap<Owner extends object>(
  owner: Owner,
  name: keyof Owner,
  frozen: (replay: Replay, args: unknown[]) => unknown,
  construct?: ProxyHandler<object>["construct"],
): void {
  const real = owner[name] as object;
  const apply = (target: object, self: unknown, args: unknown[]): unknown => {
    const replay = findReplay();
    return (replay && frozen(replay, args)) ?? Reflect.apply(target as () => unknown, self, args);
  };
  owner[name] = new Proxy(real, { apply, construct }) as Owner[keyof Owner];
}

const drawFraction = ({ drawBytes }: Replay): number => drawBytes(6).readUIntBE(0, 6) / 2 ** 48;

function drawUuid({ drawBytes }: Replay): string {
  const hex = drawBytes(16).toString("hex");
  const variant = "89ab"[Number.parseInt(hex.slice(16, 17), 16) % 4];
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, `$1-$2-4$3-${variant}$4-`);
}

function fillArray({ drawBytes }: Replay, [array]: unknown[]): unknown {
  if (!ArrayBuffer.isView(array)) return undefined;
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength).set(drawBytes(array.byteLength));
  return array;
}

function drawInteger(replay: Replay, args: unknown[]): number | undefined {
  const [min, max] = (args.length === 1 ? [0, ...args] : args) as [number, number];
  const isPlain = args.length <= 2 && Number.isSafeInteger(min) && Number.isSafeInteger(max) && min < max;
  return isPlain ? min + Math.floor(drawFraction(replay) * (max - min)) : undefined;
}

let isWrapped = false;

function wrapGlobals(): void {
  if (isWrapped) return;
  isWrapped = true;
  wrap(
    globalThis,
    "Date",
    ({ readTime }) => new RealDate(readTime()).toString(),
    (target, args, newTarget) => {
      const replay = args.length === 0 ? findReplay() : undefined;
      return Reflect.construct(target as DateConstructor, replay ? [replay.readTime()] : args, newTarget);
    },
  );
  wrap(RealDate, "now", ({ readTime }) => readTime());
  wrap(Math, "random", drawFraction);
  wrap(crypto, "randomUUID", drawUuid);
  wrap(crypto, "randomInt", drawInteger);
  wrap(crypto, "randomBytes", ({ drawBytes }, args) =>
    args.length === 1 ? drawBytes(Number(args[0])) : undefined,
  );
  wrap(crypto.webcrypto, "randomUUID", drawUuid);
  wrap(crypto.webcrypto, "getRandomValues", fillArray);
  syncBuiltinESMExports();
}
