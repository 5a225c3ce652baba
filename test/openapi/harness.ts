import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { onTestFinished } from "vitest";
import { readApi } from "../../src/openapi/read.js";
import { Problems } from "../../src/problem.js";

/** A folder of files, removed when the test ends. An object is written as JSON. */
export function folderOf(files: Record<string, string | Uint8Array | object>) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "intentgen-spec-")));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content, null, 2));
  }
  return (name = "") => join(folder, name);
}

/** A text is served as it is, and any other page as JSON. */
type Page = string | object | { redirect: string } | { status: number };

/** An origin on loopback that serves these paths and records what it is asked. */
export async function siteOf(pages: Record<string, Page>) {
  const requests: { path: string; headers: IncomingHttpHeaders }[] = [];
  const server = createServer(({ url = "", headers }, response) => {
    requests.push({ path: url, headers });
    const page = pages[url.replace(/\?.*/, "")] ?? { status: 404 };
    if (typeof page === "string") response.end(page);
    else if ("redirect" in page) response.writeHead(302, { location: page.redirect }).end();
    else if ("status" in page) response.writeHead(page.status).end();
    else response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(JSON.stringify(page)));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests, pages };
}

/** The text of the Problems that a load must end in. */
export async function refusalOf(loading: Promise<unknown>) {
  const error = await loading.then(
    () => new Error("It loaded."),
    (reason) => reason,
  );
  if (!(error instanceof Problems)) throw error;
  return error.message;
}

/** A spec whose one operation takes this schema as its JSON body. */
export const specTaking = (schema: unknown, rest: object = {}) => ({
  openapi: "3.0.3",
  paths: { "/things": { post: { requestBody: { content: { "application/json": { schema } } } } } },
  ...rest,
});

/** Reads a document, 3.0 unless it says otherwise. */
export function read(document: object) {
  const { api, warnings } = readApi(
    { ...(!("swagger" in document) && { openapi: "3.0.3" }), ...document },
    "spec.json",
  );
  return { api, first: api.operations[0], warnings: warnings.map(({ message }) => message) };
}
