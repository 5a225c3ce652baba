import { expect, test } from "vitest";
import { mapValues } from "../../src/runtime/text/json.js";
import { startRuntime } from "../support/runtime.js";
import { crud, drafted, specOf, text } from "./specs.js";

const books = crud("book");
const everywhere = (parameter: object) =>
  mapValues(books, (operation) => ({ ...operation, parameters: [{ schema: text, ...parameter }] }));
const described = (description: string) =>
  specOf(books, { info: { title: "Books", version: "1", description } });

test.each([
  { name: "api_key", in: "query", required: true },
  { name: "X-Shop-Token", in: "header" },
  { name: "key", in: "query", description: "Your API key." },
])("$name in the $in is bound, and no tool asks for it", async (parameter) => {
  const { manifest, plan } = await drafted(specOf(everywhere(parameter)));
  expect(Object.values(manifest.auth)).toEqual([{ parameter: parameter.name }]);
  expect(JSON.stringify(plan.tools.map(({ definition }) => definition))).not.toMatch(
    /"(api_key|X_Shop_Token|key)"/,
  );
});

test("a bound parameter comes from the environment", async () => {
  const spec = specOf(
    everywhere({ name: "token", in: "query", required: true, description: "Authentication token." }),
  );
  const { yaml } = await drafted(spec);
  const { call, api } = await startRuntime({
    spec,
    manifest: yaml,
    variables: { TOKEN: "made-up" },
    answer: () => [],
  });
  await call("find_books");
  expect(api.requests[0].query).toEqual({ token: "made-up" });
});

test.each([
  ["a page token", specOf(everywhere({ name: "page_token", in: "query" }))],
  ["an idempotency key", specOf(everywhere({ name: "Idempotency-Key", in: "header" }))],
  [
    "a key that names a record",
    specOf(everywhere({ name: "key", in: "query", description: "The shelf mark." })),
  ],
  ["a thing called token", specOf({ "GET /tokens/{token}": {}, "DELETE /tokens/{token}": {} })],
  ["an API that shows no sign of one", specOf(books)],
])("%s is no credential", async (_, spec) => {
  expect((await drafted(spec)).manifest.auth).toBeUndefined();
});

test.each([
  ["Send `Authorization: Bearer <token>`.", { token: { type: "http", scheme: "bearer" } }],
  ["Put your key in the X-Api-Key header.", { api_key: { type: "apiKey", in: "header", name: "X-Api-Key" } }],
  ["We use HTTP Basic authentication.", { login: { type: "http", scheme: "basic" } }],
])("a scheme is declared for: %s", async (description, auth) => {
  expect((await drafted(described(description))).manifest.auth).toEqual(auth);
});

test("a faint sign gets a comment and no scheme", async () => {
  const { manifest, yaml } = await drafted(described("You will need an API key."));
  expect(manifest.auth).toBeUndefined();
  expect(yaml).toContain("# auth: { token:");
});

test("the spec's own scheme is left alone", async () => {
  const components = { securitySchemes: { key: { type: "apiKey", in: "query", name: "api_key" } } };
  const spec = specOf(everywhere({ name: "api_key", in: "query" }), { components, security: [{ key: [] }] });
  expect((await drafted(spec)).manifest.auth).toBeUndefined();
});

test("a credential of operations that are left out is not bound", async () => {
  const spec = specOf({ ...books, "GET /stats": { tags: ["stats"], query: { api_key: text } } });
  expect((await drafted(spec, { tags: ["book"] })).manifest.auth).toBeUndefined();
});

const keyed = (description: string, name = "Authorization") =>
  specOf(books, {
    security: [{ key: [] }],
    components: { securitySchemes: { key: { type: "apiKey", in: "header", name, description } } },
  });

test.each([
  ['Tokens must be prepended with "token" followed by a space.', "token "],
  ["Token-based authentication with required prefix `Token`", "Token "],
  ["Enter 'Bearer' [space] and then your token.", "Bearer "],
  ["Uses the bearer scheme.", "Bearer "],
  ["API key - Shelf {key}", "Shelf "],
  ["Send it in `Token token=<key>` format.", "Token token="],
  [`${"Keys are made in the console. ".repeat(9)}\n\n\`\`\`\nAuthorization: SSWS abc123\n\`\`\``, "SSWS "],
  ["Your key. See [the console](https://console.example.com).", undefined],
  ["Put YOUR_KEY here, as in `Authorization: YOUR_KEY`.", undefined],
  ["Requires OAuth2 approval.", undefined],
])("the key described as %j has the prefix %j", async (description, prefix) => {
  const { manifest } = await drafted(keyed(description));
  expect(manifest.auth).toEqual(prefix && { key: { prefix } });
});

test("an example in the API's description gives the prefix, with or without a scheme", async () => {
  const info = { title: "Books", version: "1", description: 'curl -H "Authorization: Token <key>"' };
  expect((await drafted({ ...keyed(""), info })).manifest.auth).toEqual({ key: { prefix: "Token " } });
  expect((await drafted({ ...keyed("", "X-Key"), info })).manifest.auth).toBeUndefined();
  expect((await drafted(described(info.description))).manifest.auth).toEqual({
    token: { type: "apiKey", in: "header", name: "Authorization", prefix: "Token " },
  });
});

test.each([
  ["a scheme", keyed("Use the form `token <key>`."), "KEY"],
  [
    "a bound parameter",
    specOf(everywhere({ name: "Authorization", in: "header", description: "token {key}" })),
    "AUTHORIZATION",
  ],
])("the drafted prefix of %s is sent once", async (_, spec, variable) => {
  const { yaml } = await drafted(spec);
  for (const key of ["made-up", "token made-up"]) {
    const { call, api } = await startRuntime({ spec, manifest: yaml, variables: { [variable]: key } });
    await call("find_books");
    expect(api.requests[0].headers.authorization).toBe("token made-up");
  }
});
