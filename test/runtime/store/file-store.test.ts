import { chmodSync, readdirSync, statSync } from "node:fs";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { createFileStore } from "../../../src/runtime/store/file-store.js";
import { createMemoryStore } from "../../../src/runtime/store/memory.js";
import { privateFolder } from "../../../src/runtime/store/private-folder.js";
import { removeFolder, workspace } from "../../support/generated.js";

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

const open = (scope = "shop") => createFileStore(scope, createMemoryStore());

test("a later run takes an entry once, and only in the same scope", async () => {
  await open().set("confirm:local:../token", "yes", 1000);
  expect(await open("other").take("confirm:local:../token")).toBeUndefined();
  expect(await open().take("confirm:local:../token")).toBe("yes");
  expect(await open().take("confirm:local:../token")).toBeUndefined();
});

test("a token expires, and the next one clears it away", async () => {
  await open().set("confirm:local:short", "a", 1000);
  await open().set("resume:local:long", "b", 9000);
  vi.advanceTimersByTime(1200);
  expect(await open().get("confirm:local:short")).toBeUndefined();
  expect(await open().get("resume:local:long")).toBe("b");
  await open().set("confirm:local:next", "c", 1000);
  expect(readdirSync(privateFolder())).toHaveLength(2);
});

test("a cached response stays off the disk", async () => {
  const store = open();
  await store.set("cache:local:key", "answer", 9000);
  expect(await store.get("cache:local:key")).toBe("answer");
  expect(readdirSync(privateFolder())).toEqual([]);
});

test.skipIf(process.platform === "win32")("its folder is private, or it is refused", () => {
  const folder = privateFolder();
  expect(statSync(folder).mode & 0o777).toBe(0o700);
  chmodSync(folder, 0o755);
  expect(privateFolder).toThrow(/not private/);
});
