import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import type { Body, Field } from "../../../src/runtime/plan/endpoint.js";
import { endpoint, field, type Seen, start } from "./harness.js";

const FILE = { type: "string", format: "binary" } as const;
const PNG = Buffer.from("89504e470d0a1a0a0000ff0d0a2d2d", "hex");

const posting = (body: Body, ...fields: Field[]) =>
  endpoint("POST /a", { body, fields: Object.fromEntries(fields.map((one) => [one.name, one])) });
const formOf = (seen?: Seen) =>
  new Response(seen?.body, { headers: { "content-type": seen?.headers["content-type"] ?? "" } }).formData();
const json = { mediaType: "application/json" };
const payload = field("payload", "body");

describe("bodies", () => {
  test.each([
    ["required and empty", { ...json, required: true }, {}, "{}"],
    ["optional and empty", json, {}, ""],
    ["named fields win over free keys", json, { body: { a: 1, z: 2 }, a: 3 }, '{"a":3,"z":2}'],
    ["null as a whole", json, { body: null }, "null"],
    ["a key such as __proto__", json, { body: JSON.parse('{"__proto__":1}'), a: 2 }, '{"__proto__":1,"a":2}'],
    ["JSON lines", { mediaType: "application/x-ndjson" }, { body: [{ a: 1 }, 2n] }, '{"a":1}\n2\n'],
    ["any type", { mediaType: "*/*" }, { a: 1 }, '{"a":1}'],
    ["XML given as text", { mediaType: "text/xml" }, { body: "<a/>" }, "<a/>"],
    [
      "an object in a form",
      { mediaType: "application/x-www-form-urlencoded" },
      { a: { b: 1 } },
      "a=%7B%22b%22%3A1%7D",
    ],
    ["null in a form", { mediaType: "application/x-www-form-urlencoded" }, { a: null }, "a="],
  ])("%s", async (_, body, values, text) => {
    const { send, seen } = await start();
    await send(posting(body, field("body", "a"), payload), values);
    expect(String(seen[0]?.body)).toBe(text);
    expect(seen[0]?.headers["content-length"]).toBe(String(text.length));
  });

  test("a body that is no object takes no fields", async () => {
    const { fail } = await start();
    const failure = await fail(posting(json, field("body", "a"), payload), { a: 1, body: [1] });
    expect(failure.errorCategory).toBe("validation");
  });

  test("XML follows the spec's names, attributes, wrapping and order", async () => {
    const schemas = () => ({ Tag: { xml: { name: "tag" }, properties: { name: {} } } });
    const { send, fail, seen } = await start(undefined, { schemas });
    const target = posting(
      { mediaType: "application/xml", xml: { name: "pet", prefix: "p", namespace: "urn:pets" } },
      field("body", "id", { schema: { xml: { attribute: true } } }),
      field("body", "urls", { schema: { type: "array" } }),
      field("body", "tags", { schema: { xml: { wrapped: true }, items: { $ref: "Tag" } } }),
    );
    await send(target, { tags: [{ name: "<&>" }], urls: ["a", "b"], id: '"7"' });
    expect(String(seen[0]?.body)).toBe(
      '<?xml version="1.0" encoding="UTF-8"?><p:pet xmlns:p="urn:pets" id="&quot;7&quot;"><urls>a</urls><urls>b</urls>' +
        "<tags><tag><name>&lt;&amp;&gt;</name></tag></tags></p:pet>",
    );
    expect((await fail(target, { tags: [{ "a><admin": 1 }] })).message).toContain("no XML name");
  });

  test("multipart gives objects and declared parts their media type", async () => {
    const { send, seen } = await start();
    const target = posting(
      { mediaType: "multipart/form-data" },
      field("body", "meta"),
      field("body", 'no"te', { mediaType: "text/markdown" }),
    );
    await send(target, { meta: { a: 1 }, 'no"te': "# a\nb" });
    expect(String(seen[0]?.body)).toContain(
      'name="meta"\r\nContent-Type: application/json\r\n\r\n{"a":1}\r\n',
    );
    expect(String(seen[0]?.body)).toContain(
      'name="no%22te"\r\nContent-Type: text/markdown\r\n\r\n# a\nb\r\n',
    );
  });
});

describe("files as content", () => {
  const upload = posting({ mediaType: "multipart/form-data" }, field("body", "doc", { schema: FILE }));
  const base64 = PNG.toString("base64");

  test.each([
    [`data:image/x-mine;name=my%20logo.png;base64,${base64}`, PNG, "my logo.png", "image/x-mine"],
    [`base64:${base64}`, PNG, "doc.png", "image/png"],
    [base64, PNG, "doc.png", "image/png"],
    ["data:;name=a.csv,1%2C2 100% é", Buffer.from("1,2 100% é"), "a.csv", "text/csv"],
    ["line\nZoë\r\n", Buffer.from("line\nZoë\r\n"), "doc.txt", "text/plain"],
    [btoa("hello, world"), Buffer.from("hello, world"), "doc.txt", "text/plain"],
    ["data:,aGk=", Buffer.from("aGk="), "doc.txt", "text/plain"],
    ["0123456789abcdef", Buffer.from("0123456789abcdef"), "doc.txt", "text/plain"],
    ["test", Buffer.from("test"), "doc.txt", "text/plain"],
    ["data: 1, 2", Buffer.from("data: 1, 2"), "doc.txt", "text/plain"],
    ["// a comment", Buffer.from("// a comment"), "doc.txt", "text/plain"],
  ])("%j", async (doc, bytes, name, type) => {
    const { send, seen } = await start();
    await send(upload, { doc });
    const file = (await formOf(seen[0])).get("doc") as File;
    expect([Buffer.from(await file.arrayBuffer()), file.name, file.type]).toEqual([bytes, name, type]);
  });

  test("damaged base64 is refused", async () => {
    const { fail, seen } = await start();
    expect((await fail(upload, { doc: "data:image/png;base64,iVBOR...(cut)" })).message).toContain(
      "valid base64",
    );
    expect(seen).toEqual([]);
  });

  test("a list of files, behind a $ref", async () => {
    const { send, seen } = await start(undefined, { schemas: () => ({ File: FILE }) });
    const schema = { type: "array", items: { $ref: "File" } } as const;
    await send(posting({ mediaType: "multipart/form-data" }, field("body", "docs", { schema })), {
      docs: ["a", base64],
    });
    expect((await formOf(seen[0])).getAll("docs").map((file) => (file as File).size)).toEqual([
      1,
      PNG.length,
    ]);
  });

  test.each([
    ["application/octet-stream", "application/octet-stream"],
    ["image/*", "image/png"],
  ])("a whole body of %s", async (mediaType, sentAs) => {
    const { send, seen } = await start();
    await send(posting({ mediaType }, field("payload", "body", { schema: FILE })), {
      body: `base64:${base64}`,
    });
    expect([seen[0]?.body, seen[0]?.headers["content-type"]]).toEqual([PNG, sentAs]);
  });

  test("a preview shows the size and sends nothing", async () => {
    const { client, url, seen } = await start();
    expect(await client.preview(upload, { doc: base64 })).toEqual({
      method: "POST",
      url: `${url}/a`,
      headers: { "content-type": "multipart/form-data" },
      body: { doc: "(doc.png, image/png, 15 bytes)" },
    });
    expect(seen).toEqual([]);
  });

  describe("from a folder", () => {
    const root = mkdtempSync(join(tmpdir(), "intentgen-files-"));
    const allowed = join(root, "up");
    for (const folder of ["up", "up-other"]) {
      mkdirSync(join(root, folder));
      writeFileSync(join(root, folder, "a.png"), PNG);
    }
    symlinkSync(join(root, "up-other"), join(allowed, "link"), "junction");
    afterAll(() => rmSync(root, { recursive: true }));
    const variables = { FILES_DIR: allowed };

    test.each(["file:a.png", "./a.png", join(allowed, "a.png"), pathToFileURL(join(allowed, "a.png")).href])(
      "way %# to name it",
      async (doc) => {
        const { send, seen } = await start(undefined, { variables });
        await send(upload, { doc });
        const file = (await formOf(seen[0])).get("doc") as File;
        expect([Buffer.from(await file.arrayBuffer()), file.name, file.type]).toEqual([
          PNG,
          "a.png",
          "image/png",
        ]);
      },
    );

    test.each([
      "file:../up-other/a.png",
      join(root, "up-other", "a.png"),
      "file:link/a.png",
      "file:none.png",
      "file:.",
    ])("way %# out of it is refused, with the same words", async (doc) => {
      const { fail, seen } = await start(undefined, { variables });
      expect((await fail(upload, { doc })).message).toBe("doc names no readable file in the upload folder.");
      expect(seen).toEqual([]);
    });

    test("needs the operator's leave, and keeps to the size limit", async () => {
      expect((await (await start()).fail(upload, { doc: join(allowed, "a.png") })).suggestion).toContain(
        "T_FILES_DIR",
      );
      const { fail } = await start(undefined, { variables: { ...variables, MAX_UPLOAD_BYTES: "10" } });
      expect((await fail(upload, { doc: "file:a.png" })).suggestion).toContain("T_MAX_UPLOAD_BYTES");
    });
  });
});
