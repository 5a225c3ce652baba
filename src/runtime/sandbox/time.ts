import type { QuickJSOptions } from "quickjs-wasi";
import type { ScriptStart } from "./protocol.js";

/** A clock that stands still. QuickJS seeds `Math.random` from its microseconds, which `Date` does not show. */
export function createClock({ now, seed }: ScriptStart): QuickJSOptions["wasi"] {
  return (memory) => ({
    clock_time_get(_clock: number, _precision: bigint, address: number): number {
      const microseconds = BigInt(now) * 1000n + BigInt(seed % 1000);
      new DataView(memory.buffer).setBigUint64(address, microseconds * 1000n, true);
      return 0;
    },
  });
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** Minutes west of UTC, as `getTimezoneOffset` gives them. */
export function findZoneOffset(timeZone: string, seconds: number): number {
  const format =
    formats.get(timeZone) ?? new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  formats.set(timeZone, format);
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(format.format(seconds * 1000)) ?? [];
  return (sign === "+" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}
