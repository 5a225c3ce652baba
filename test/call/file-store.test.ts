import { chmodSync, readdirSync, statSync } from "node:fs";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { fileStore, privateFolder } from "../../src/call/file-store.js";
import { removeFolder, workspace } from "../support/generated.js";

let root: string;

beforeEach(() => {
  root = workspace();
  for (const variable of ["TMPDIR", "TEMP"]) vi.stubEnv(variable, root);
  vi.useFakeTimers({ toFake: ["Date"] });
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  removeFolder(root);
});

const open = (scope = "shop") => fileStore(privateFolder(), scope);

test("a later run takes an entry once, and only in the same scope", async () => {
  await open().set("confirm:local:../token", "yes", 1000);
  expect(await open("other").take("confirm:local:../token")).toBeUndefined();
  expect(await open().take("confirm:local:../token")).toBe("yes");
  expect(await open().take("confirm:local:../token")).toBeUndefined();
});

test("entries expire, a count from its first step, and closing clears them away", async () => {
  const store = open();
  await store.set("short", "a", 1000);
  await store.set("long", "b", 9000);
  expect(await store.increment("count", 1000)).toBe(1);
  vi.advanceTimersByTime(600);
  expect(await store.increment("count", 1000)).toBe(2);
  vi.advanceTimersByTime(600);
  expect(await Promise.all(["short", "long", "count"].map(store.get))).toEqual([undefined, "b", undefined]);
  await store.close();
  expect(readdirSync(privateFolder())).toHaveLength(1);
});

test.skipIf(process.platform === "win32")("its folder is private, or it is refused", () => {
  const folder = privateFolder();
  expect(statSync(folder).mode & 0o777).toBe(0o700);
  chmodSync(folder, 0o755);
  expect(privateFolder).toThrow(/not private/);
});
