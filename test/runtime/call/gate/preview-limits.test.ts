import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { startRuntime } from "../../../support/runtime.js";
import { startTracker } from "../../../support/start-tracker.js";

describe("a preview with no room for every request", () => {
  // Hexadecimal text takes many tokens for its length.
  const texts = Array.from({ length: 150 }, (_, at) => `${at} ${"9f1c7e".repeat(9)}`);
  const handler = async (_, { api }) => {
    for (const text of texts) await api.updateTicket({ ticket_id: 1, title: text, state: text });
  };

  test("gives a token for those that it lists, and the rest get the next one", async () => {
    const { run, follow, api } = await startTracker("handler: run\nrisk: write\nconfirm: true", { handler });
    const shown = [];
    let result = await run();
    expect(result.data.moreRequests).toBeGreaterThan(0);
    while (result.data?.requests) {
      shown.push(...result.data.requests[0].each.map(({ title }) => title));
      expect(shown.length + (result.data.moreRequests ?? 0)).toBe(texts.length);
      result = await follow(result.next[0]);
      expect(api.writes().map(({ body }) => body.title)).toEqual(shown);
    }
    expect([result.isError, shown]).toEqual([undefined, texts]);
  });

  test("does the same for a call over many items, which are sent together", async () => {
    const { call, follow, api } = await startRuntime({
      spec: `
paths:
  /files/{name}:
    delete: { operationId: deleteFile, parameters: [{ name: name, in: path, required: true, schema: { type: string } }] }`,
      manifest: "tools: { remove: { usecase: Remove., operation: deleteFile, many: name } }",
      variables: { MAX_REQUESTS: "0" },
    });
    const name = Array.from({ length: 260 }, (_, at) => `${at}-${"9f1c7e".repeat(9)}`);
    const { data, next } = await call("remove", { name });
    const stopped = await call("remove", { ...next[0].arguments, name });
    const sent = () => api.writes().map(({ path }) => path.slice("/files/".length));
    expect([data.moreRequests > 0, stopped.errorCategory]).toEqual([true, "conflict"]);
    expect(data.requests[0].each.map((one) => one.name)).toEqual(expect.arrayContaining(sent()));
    await follow({ tool: "remove", arguments: { ...stopped.next[0].arguments, name } });
    expect(sent().sort()).toEqual(name.toSorted());
  });

  test("asks a person again for the rest", async () => {
    const { run, follow, api } = await startTracker("handler: run\nrisk: write\napproval: true", { handler });
    const { ask } = await run({}, { canAsk: true });
    const stopped = await run({}, { canAsk: true, approval: { token: ask.token, granted: true } });
    expect(ask.message).toContain(`Only the first ${api.writes().length} of 150`);
    const again = await follow(stopped.next[0], { canAsk: true });
    expect(again.ask.message).toContain(texts[api.writes().length]);
  });
});

describe("a file that is uploaded by its path", () => {
  async function startUploads() {
    const folder = mkdtempSync(join(tmpdir(), "uploads-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const save = (text: string) => writeFileSync(join(folder, "a.txt"), text);
    const hooks = { onCreate: () => {} };
    const started = await startRuntime({
      spec: `
paths:
  /albums: { post: { operationId: createAlbum } }
  /albums/{id}/files:
    post:
      operationId: addFile
      parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
      requestBody:
        content: { multipart/form-data: { schema: { properties: { file: { type: string, format: binary } } } } }`,
      manifest: "tools: { publish: { usecase: Publish., handler: publish, risk: write, confirm: true } }",
      handlers: {
        publish: async (_, { api }) => api.addFile({ id: (await api.createAlbum()).id, file: "file:a.txt" }),
      },
      answer({ path }) {
        if (path === "/albums") hooks.onCreate();
        return { id: 7 };
      },
      variables: { FILES_DIR: folder },
    });
    save("public");
    const { next } = await started.call("publish");
    return { ...started, save, hooks, confirm: () => started.follow(next[0]) };
  }

  test("gets a new preview if its content has changed", async () => {
    const { save, confirm, follow, api } = await startUploads();
    save("secret");
    const again = await confirm();
    expect([again.errorCategory, api.requests]).toEqual(["conflict", []]);
    await follow(again.next[0]);
    expect(api.requests[1].body).toContain("secret");
  });

  test("is not sent if it changes during the call, nor by the resumed call", async () => {
    const { save, hooks, confirm, follow, api } = await startUploads();
    hooks.onCreate = () => save("secret");
    const failure = await confirm();
    expect(failure).toMatchObject({ errorCategory: "conflict", outcome: "partial" });
    expect((await follow(failure.next[0])).summary).toContain("needs confirmation");
    expect(api.requests.map(({ path }) => path)).toEqual(["/albums"]);
  });
});

test("a dry run does not send a read that a value makes a write", async () => {
  const action = { name: "action", in: "query", schema: { type: "string" } };
  const { call, api } = await startRuntime({
    spec: { paths: { "/api": { get: { operationId: "getPage", parameters: [action] } } } },
    manifest: "catalog: true",
  });
  const values = { operation: "getPage", arguments: { action: "create" }, dry_run: true };
  const { data } = await call("run_read_operation", values);
  expect([data.requests[0].url, api.requests]).toEqual([`${api.url}/api?action=create`, []]);
});
