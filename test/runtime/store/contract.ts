import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import type { Store } from "../../../src/runtime/store/store.js";

const LONG = 60_000;

/** What every store must do. `open` gives two handles on the same state. */
export function storeContract(open: () => [Store, Store]) {
  it("gives back any text as it was set", async () => {
    const [one, other] = open();
    for (const value of ["", "0", 'é "𝄞"\r\n']) {
      await one.set("text:ana:__proto__", value, LONG);
      expect(await other.get("text:ana:__proto__")).toBe(value);
    }
    expect(await other.get("text:ben:__proto__")).toBeUndefined();
  });

  it("gives a value to only one of many takers", async () => {
    const stores = open();
    await stores[0].set("confirm:ana:1", "yes", LONG);
    const taken = await Promise.all(
      Array.from({ length: 20 }, (_, n) => stores[n % 2].take("confirm:ana:1")),
    );
    expect(taken.filter((value) => value !== undefined)).toEqual(["yes"]);
    expect(await stores[0].get("confirm:ana:1")).toBeUndefined();
  });

  it("loses no increment", async () => {
    const stores = open();
    const counts = await Promise.all(
      Array.from({ length: 50 }, (_, n) => stores[n % 2].increment("n:ana:1", LONG)),
    );
    expect(counts.sort((a, b) => a - b)).toEqual(Array.from({ length: 50 }, (_, n) => n + 1));
  });

  it("lets entries expire, and a counter from its first increment", async () => {
    const [store] = open();
    await store.set("short:ana:zero", "x", 0);
    await store.set("short:ana:part", "x", 1.5);
    await store.increment("short:ana:count", 300);
    await store.increment("short:ana:count", LONG);
    await sleep(350);
    expect(await store.get("short:ana:zero")).toBeUndefined();
    expect(await store.take("short:ana:part")).toBeUndefined();
    expect(await store.increment("short:ana:count", LONG)).toBe(1);
  });
}
