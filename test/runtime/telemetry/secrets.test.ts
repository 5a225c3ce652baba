import fc from "fast-check";
import { expect, test } from "vitest";
import { createRedactor } from "../../../src/runtime/telemetry/redactor.js";
import { READ, scopeOf, start } from "../http/harness.js";

const SECRET = 'pl/an+ted"é secret?>>';
const credentials = { key: { type: "apiKey", in: "query", name: "key", variable: "KEY" } } as const;
const TARGET = { ...READ, security: [{ key: [] }] };
const withKey = (KEY: string) => ({ credentials, variables: { KEY } });

test("a secret is hidden in any text around it, also once that is encoded", () => {
  const secrets = fc.string({ minLength: 12, unit: "grapheme" }).map((text) => `7${text}`);
  const encodings = [
    (text: string) => text,
    encodeURIComponent,
    (text: string) => new URLSearchParams({ text }).toString(),
    (text: string) => JSON.stringify(text),
    (text: string) => Buffer.from(text).toString("base64"),
    (text: string) => Buffer.from(text).toString("base64url"),
  ];
  fc.assert(
    fc.property(
      secrets,
      fc.string(),
      fc.string(),
      fc.constantFrom(...encodings),
      (secret, before, after, encode) => {
        const { addSecret, redact } = createRedactor();
        addSecret(secret);
        const encoded = encode(before + secret + after);
        expect(redact(encoded)).toContain("[redacted]");
        expect(redact(encoded).replace("[redacted]", "").length).toBeLessThanOrEqual(
          encoded.length - secret.length,
        );
      },
    ),
    { seed: 3, numRuns: 300 },
  );
});

test("a secret that holds another is hidden whole", () => {
  const { addSecret, redact } = createRedactor();
  addSecret("inner-1");
  addSecret("inner-1-and-more");
  expect(redact("inner-1-and-more")).toBe("[redacted]");
});

const escaped = [...SECRET]
  .map((character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`)
  .join("");
const inHtml = SECRET.replace(/["é>]/g, (character) => `&#${character.charCodeAt(0)};`);

test.each([
  ["a value and a key", { json: { [SECRET]: [{ echo: `is ${SECRET}` }] } }],
  ["JSON escapes", { headers: { "content-type": "application/json" }, body: `{"echo":"${escaped}"}` }],
  ["a header", { headers: { link: `</items?key=${encodeURIComponent(SECRET)}>` } }],
  [
    "an event",
    { headers: { "content-type": "text/event-stream" }, body: `id: ${SECRET}\ndata: "${escaped}"\n\n` },
  ],
  ["a file", { body: Buffer.from(`\0${SECRET}`) }],
  ["an error", { status: 400, json: { error: SECRET } }],
  ["an error page", { status: 400, body: `<html>${inHtml}</html>` }],
  ["an error that is cut within it", { status: 400, body: `${"x".repeat(1188)} ${SECRET}` }],
])("an echo in %s never leaves the client", async (_, answer) => {
  const { send } = await start([answer], withKey(SECRET));
  const seen = await send(TARGET).then(
    (result) => JSON.stringify(result) + atob(result.file?.base64 ?? ""),
    (failure) => JSON.stringify(failure) + failure.message,
  );
  expect(seen).toContain("[redac");
  expect(seen).not.toMatch(/an(\+|%2B)ted/);
});

test("a key of digits is hidden where it comes back as a number", async () => {
  const { send } = await start([{ json: { key: 48151623, other: 42 } }], withKey("48151623"));
  expect((await send(TARGET)).data).toEqual({ key: "[redacted]", other: 42 });
});

test("a trivial secret damages no response, and is still hidden in a refusal of it", async () => {
  const json = { name: "latest test" };
  const { send, fail } = await start([{ json }, { status: 401, json }], withKey("test"));
  expect((await send(TARGET)).data).toEqual(json);
  expect((await fail(TARGET)).message).toContain("latest [redacted]");
});

test("a caller's secret is hidden from its own call, and blanks out nothing for others", async () => {
  const { send } = await start([{ json: "common-phrase" }], withKey(SECRET));
  const caller = { id: "ada", credential: async () => "common-phrase" };
  expect((await send(TARGET, {}, scopeOf({ caller }))).data).toBe("[redacted]");
  expect((await send(TARGET)).data).toBe("common-phrase");
});
