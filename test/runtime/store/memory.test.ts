import { describe, expect, it } from "vitest";
import { createMemoryStore } from "../../../src/runtime/store/memory.js";
import { openStore } from "../../../src/runtime/store/open.js";
import { storeContract } from "./contract.js";

const LONG = 60_000;
const PAGE = "x".repeat(100_000);

describe("the memory store", () => {
  storeContract(() => {
    const store = createMemoryStore();
    return [store, store];
  });

  it("keeps tokens through a flood of cache entries from many callers, and stays bounded", async () => {
    const store = createMemoryStore();
    await store.set("confirm:ana:1", "kept", LONG);
    for (let n = 0; n < 2000; n++) await store.set(`cache:${n % 2 ? "ana" : n}:${n}`, PAGE, LONG);
    expect(await store.get("cache:0:0")).toBeUndefined();
    expect(await store.get("cache:ana:1")).toBeUndefined();
    expect(await store.get("cache:ana:1999")).toBe(PAGE);
    expect(await store.get("confirm:ana:1")).toBe("kept");
  });

  it("lets a caller who floods it push out only their own entries", async () => {
    const store = createMemoryStore();
    await store.set("resume:ana:1", "kept", LONG);
    for (let n = 0; n < 2000; n++) await store.set(`resume:ben:${n}`, PAGE, LONG);
    expect(await store.get("resume:ben:0")).toBeUndefined();
    expect(await store.get("resume:ana:1")).toBe("kept");
  });

  it("refuses what it cannot keep, so that no token is offered for it", async () => {
    await expect(createMemoryStore().set("resume:ana:1", PAGE.repeat(100), LONG)).rejects.toThrow(
      "too large",
    );
  });
});

it("refuses a Redis URL that is none, without showing it", () => {
  const variables = { DESK_REDIS_URL: "user:hunter2@localhost" };
  expect(() => openStore({ prefix: "DESK", variables, manifest: {} })).toThrow(
    /^DESK_REDIS_URL is not a Redis URL\. Set it to one such as redis:\/\/localhost:6379\.$/,
  );
});
