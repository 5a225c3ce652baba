import { expect, test } from "vitest";
import { startTracker } from "../call/scripts/tracker.js";

const LIMITS = {
  SCRIPT_TIMEOUT_MS: "1000",
  SCRIPT_MEMORY_BYTES: "16000000",
  SCRIPT_SOURCE_BYTES: "200",
  SCRIPT_OUTPUT_BYTES: "1000",
};

test.each([
  ["an endless loop that catches", "for (;;) try { for (;;); } catch {}", /time limit of 1000 ms/],
  [
    "a built-in that cannot be interrupted",
    "Array.prototype.indexOf.call({ length: 2 ** 52 }, 1)",
    /time limit/,
  ],
  [
    "a growing list",
    "const kept = []; for (;;) try { kept.push(new ArrayBuffer(1e6)) } catch {}",
    /memory limit of 16000000/,
  ],
  ["requests that pile up", "const id = 'x'.repeat(1e6); for (;;) api.getTicket({ id })", /memory limit/],
  ["endless recursion", "const f = () => f() + 1; f()", /stack size/],
  ["a promise that never settles", "await new Promise(() => {})", /nothing will settle/],
  ["a long text", `// ${"é".repeat(100)}`, /size limit of 200/],
  ["a large result", "return 'x'.repeat(1001)", /output limit of 1000/],
  ["endless logs", "for (;;) console.log('x')", /output limit/],
])("%s ends in an error, and the next script runs", async (_, script, message) => {
  const isAboutTime = message.source.includes("time");
  const { read, api } = await startTracker({
    variables: { ...LIMITS, ...(!isAboutTime && { SCRIPT_TIMEOUT_MS: "60000" }) },
  });
  expect(await read(script)).toMatchObject({ isError: true, message: expect.stringMatching(message) });
  expect(api.requests).toEqual([]);
  expect((await read("return 1")).data).toBe(1);
});

test("waiting for the API is not computing", async () => {
  const answer = () => new Promise((resolve) => setTimeout(resolve, 1800));
  const { read } = await startTracker({ answer, variables: LIMITS });
  expect((await read("return (await api.getTicket({ id: 1 })).id")).data).toBe(1);
});

test("the server answers while a script computes, and a cancellation ends the script", async () => {
  const { read, call } = await startTracker({
    variables: { SCRIPT_TIMEOUT_MS: "0", SCRIPT_CONCURRENCY: "1" },
  });
  await read("return 0");
  const cancel = new AbortController();
  const endless = read("for (;;);", {}, { signal: cancel.signal });
  expect((await call("run_read_operation", { operation: "getTicket", arguments: { id: 1 } })).data.id).toBe(
    1,
  );
  cancel.abort();
  expect((await endless).message).toMatch(/cancelled/);
  expect((await read("return 1")).data).toBe(1);
});

test("scripts beyond the limit wait for their turn", async () => {
  const { read, api } = await startTracker({ variables: { SCRIPT_CONCURRENCY: "1" } });
  const script = (id) =>
    `await api.getTicket({ id: ${id} }); return (await api.getTicket({ id: ${id + 10} })).id`;
  const results = await Promise.all([1, 2, 3].map((id) => read(script(id))));
  expect(results.map(({ data }) => data)).toEqual([11, 12, 13]);
  const ids = api.requests.map(({ path }) => Number(path.split("/")[2]));
  expect([ids[1] - ids[0], ids[3] - ids[2], ids[5] - ids[4]]).toEqual([10, 10, 10]);
});

test("a script has nothing of the host, and leaves nothing for the next", async () => {
  const { read } = await startTracker();
  const names = ["process", "require", "fetch", "setTimeout", "Buffer", "WebAssembly", "std", "os", "left"];
  await read("globalThis.left = 1; Object.prototype.left = 1");
  const probe = `return ${JSON.stringify(names)}.filter((name) => name in api.getTicket.constructor("return globalThis")())`;
  expect((await read(probe)).data).toEqual([]);
  expect((await read('await import("node:fs")')).message).toMatch(/could not load module/);
});

test("dates are in the server's time zone, and text survives base64", async () => {
  const { read } = await startTracker({ variables: { TIME_ZONE: "America/St_Johns" } });
  const result = await read(`
    const encoded = btoa(String.fromCharCode(...new TextEncoder().encode("é😀")));
    const decoded = new TextDecoder().decode(Uint8Array.from(atob(encoded), (one) => one.charCodeAt(0)));
    return [new Date(2025, 0, 1).toISOString(), new Date(2025, 6, 1).getTimezoneOffset(), encoded, decoded]`);
  expect(result.data).toEqual([
    "2025-01-01T03:30:00.000Z",
    150,
    Buffer.from("é😀").toString("base64"),
    "é😀",
  ]);
});
