import { describe, expect, it } from "vitest";
import { hideSecrets } from "../../../../src/runtime/call/results/find-secrets.js";
import { object, text } from "../../../infer/spec.js";
import { startServer } from "../hints/server.js";

const SECRET = "q7Zp2mX9vK4tW8nB3cR6yH1d";
const MASK = "[redacted]";
const hide = (value: unknown, name?: string) => hideSecrets(value, new Set(), name);
const fill = (value: unknown, secret: string) => JSON.parse(JSON.stringify(value).replaceAll("$", secret));

describe("what looks like a secret", () => {
  it.each<unknown>([
    { password: "$" },
    { config: { clientSecret: "$" } },
    { access_token: "$", apiKey: "$" },
    { authorization_header: "$" },
    { recovery_codes: ["$"] },
    { name: "DB_PASSWORD", value: "$" },
    { secret: { id: "s1", value: "$" } },
    { url: "https://ci.example/build?token=$&branch=main" },
    { link: "https://files.example/a.pdf?X-Amz-Signature=$" },
    { mirror: "https://ada:$@git.example/shop.git" },
    { target: "https://chat.example/services/T01/B02/$" },
    { note: "Join at https://app.example/invite/$ today." },
    { token: "$", share: "https://app.example/s/$" },
  ])("is masked: %j", (shape) => {
    expect(hide(fill(shape, SECRET))).toEqual(fill(shape, MASK));
  });

  it.each([
    `ghp_${SECRET}`,
    "eyJhbGciOiJIUzI1.eyJzdWIiOiIxIn0.c2ln",
    "-----BEGIN PRIVATE KEY-----\nAAAA\n-----END PRIVATE KEY-----",
  ])("is masked by its form in any text: %j", (secret) =>
    expect(hide(`Use ${secret} here.`)).toBe(`Use ${MASK} here.`),
  );

  it("is masked in the key of a resource that stands for one", () => {
    expect(hide([{ id: 1, key: SECRET }], "api key")).toEqual([{ id: 1, key: MASK }]);
  });

  it.each<unknown>([
    { next_page_token: SECRET, nextToken: SECRET, next: `https://api.example/a?page_token=${SECRET}` },
    { id: SECRET, sha: "9fceb02d0ae598e95dc970b74767f19372d61af8", key: "SHOP-1234" },
    { token: "EUR", token_type: "bearer", max_tokens: 5, has_password: true, secret: false },
    { password: "", client_secret: "********", token_url: "https://login.example/token" },
    { secrets: [{ name: "DEPLOY_KEY", created_at: "2026-01-01" }] },
    { url: "https://api.example/hooks/3f2504e0-4f89-41d3-9a0c-0305e82c3301", mail: "ada@example.com" },
    { title: "Reset the password: task-12345678901234567890" },
  ])("is not mistaken for it: %j", (value) => {
    expect(hide(value)).toBe(value);
  });
});

describe("the setting maskSecrets", () => {
  const hook = { id: "h", secret: SECRET };
  const start = (maskSecrets = true) =>
    startServer({
      operations: {
        "GET /hooks/{id}": {},
        "POST /hooks": {},
        "PUT /hooks/{id}": { body: object({ secret: text }) },
        "GET /tickets": {},
        "GET /tickets/{id}": {},
      },
      tools: { read: "GET /hooks/{id}", add: "POST /hooks", replace: "PUT /hooks/{id}" },
      manifest: { settings: { maskSecrets } },
    });

  it("masks a concise read and says so, and the mask is never written back", async () => {
    const { send, api } = await start();
    const { data, warnings } = await send("read", { id: "h" }, hook);
    expect(data).toEqual({ id: "h", secret: MASK });
    expect(warnings).toEqual([expect.stringContaining('"detailed"')]);
    expect(await send("replace", data, hook)).toMatchObject({ errorCategory: "validation" });
    expect(api.requests.map(({ method }) => method)).toEqual(["GET"]);
  });

  it("cannot be passed by a filter that renames or cuts the field", async () => {
    const { send } = await start();
    for (const filter of ["{x: secret}", "data.secret", "secret[1:]"]) {
      const result = await send("read", { id: "h", response_filter: filter }, hook);
      expect(result.isError).toBeUndefined();
      expect(JSON.stringify(result)).not.toContain(SECRET.slice(1));
    }
  });

  it("drops a hint that would show the secret", async () => {
    const result = await (await start()).send("GET /tickets", {}, [{ id: SECRET, token: SECRET }]);
    expect(result.data).toEqual([{ id: MASK, token: MASK }]);
    expect(JSON.stringify(result)).not.toContain(SECRET);
  });

  it("leaves alone a detailed read, a write's response, and a server without the setting", async () => {
    const { send } = await start();
    expect((await send("read", { id: "h", response_format: "detailed" }, hook)).data).toEqual(hook);
    expect((await send("add", {}, hook)).data).toEqual(hook);
    expect((await (await start(false)).send("read", { id: "h" }, hook)).data).toEqual(hook);
  });
});
