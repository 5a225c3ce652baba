import { randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { type BuiltServer, buildServer, removeFolder, workspace } from "../../../support/generated.js";
import { startRuntime } from "../../../support/runtime.js";
import { listen } from "../../http/harness.js";

const spec = {
  openapi: "3.0.3",
  info: { title: "Scans", version: "1" },
  paths: { "/scan": { get: { operationId: "getScan", responses: { 200: { description: "ok" } } } } },
};
const manifest = {
  version: 1,
  name: "test",
  tools: { scan: { usecase: "Read the scan.", operation: "getScan" } },
};

async function serveFile(size: number) {
  const body = Buffer.concat([Buffer.from("%PDF-1.7\n"), randomBytes(size)]);
  const headers = { "content-disposition": 'attachment; filename="../a b.pdf"' };
  const folder = workspace();
  onTestFinished(() => removeFolder(folder));
  return { body, folder, url: (await listen([{ body, headers }])).url };
}

let server: BuiltServer;
beforeAll(async () => {
  server = await buildServer({ spec, manifest });
});
afterAll(() => server?.remove());

test("a file that is too large for a client is saved, and the connection lives", async () => {
  const { body, folder, url } = await serveFile(9_000_000);
  const { call, client } = await server.connect({ TEST_BASE_URL: url, TMPDIR: folder, TEMP: folder });
  const { files } = await call("scan");
  expect(files).toEqual([
    {
      path: expect.stringMatching(/downloads.[\da-f]{12}-a_b\.pdf$/),
      url: `${url}/scan`,
      mimeType: "application/pdf",
      bytes: body.length,
    },
  ]);
  expect(readFileSync(files[0].path).equals(body)).toBe(true);
  expect((await client.listTools()).tools).toHaveLength(1);
});

test("a remote caller gets a link, unless the operator names a folder", async () => {
  const { folder, url } = await serveFile(200);
  const callRemotely = async (more: Record<string, string>) => {
    const variables = { BASE_URL: url, MAX_INLINE_FILE_BYTES: "100", ...more };
    return (await startRuntime({ spec, manifest, variables })).call(
      "scan",
      {},
      { caller: { id: "user/ada" } },
    );
  };
  expect((await callRemotely({})).files).toEqual([
    { url: `${url}/scan`, mimeType: "application/pdf", bytes: 209 },
  ]);
  expect(dirname((await callRemotely({ DOWNLOAD_DIR: folder })).files[0].path)).toBe(folder);

  writeFileSync(join(folder, "taken"), "");
  const { files, warnings } = await callRemotely({ DOWNLOAD_DIR: join(folder, "taken") });
  expect([files[0].url, warnings]).toEqual([`${url}/scan`, [expect.stringContaining("could not be saved")]]);
});
