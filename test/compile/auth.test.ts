import { describe, expect, test } from "vitest";
import { listConnectionVariables } from "../../src/runtime/http/variables.js";
import { compiled, problemsOf, startRuntime } from "../support/runtime.js";

const read = (operationId: string, security?: object[]) => ({
  get: { operationId, security, responses: { 200: { description: "ok" } } },
});
const tools = { me: { usecase: "Read my account.", operation: "getMe" } };

describe("the usual way to sign in", () => {
  const securitySchemes = {
    basic: { type: "http", scheme: "basic" },
    query: { type: "apiKey", in: "query", name: "token" },
    old: { type: "apiKey", in: "header", name: "X-Old", description: "Deprecated." },
    actAs: { type: "apiKey", in: "header", name: "Sudo" },
    key: { type: "apiKey", in: "header", name: "X-Key" },
  };
  const spec = {
    security: Object.keys(securitySchemes).map((name) => ({ [name]: [] })),
    components: { securitySchemes },
    servers: [{ url: "http://127.0.0.1:1" }],
    paths: { "/me": read("getMe") },
  };
  const listUsual = (document: object) =>
    listConnectionVariables(compiled({ spec: document, manifest: { tools } }).plan)
      .filter(({ usual }) => usual)
      .map(({ name }) => name);

  test("is a current key in a header, and the error for a missing credential leads with it", async () => {
    expect(listUsual(spec)).toEqual(["TEST_KEY"]);
    const { message, suggestion } = await (await startRuntime({ spec, manifest: { tools } })).call("me");
    expect(message).toMatch(
      /^This call needs a credential that is not set: TEST_KEY, or TEST_BASIC_USERNAME/,
    );
    expect(suggestion).toBe("Ask the user to set TEST_KEY in the server's environment, and to restart it.");
  });

  test("covers most operations, and has every scheme that is needed together", () => {
    const both = [{ query: [], basic: [] }];
    const paths = { "/me": read("getMe", [{ key: [] }]), "/a": read("a"), "/b": read("b"), "/c": read("c") };
    const manifest = { tools, catalog: true };
    const { plan } = compiled({ spec: { ...spec, security: both, paths }, manifest });
    expect(Object.keys(plan.credentials).filter((name) => plan.credentials[name].isUsual)).toEqual([
      "basic",
      "query",
    ]);
  });

  test("a prefix for a scheme that the spec lacks is an error", () => {
    expect(problemsOf({ spec, manifest: { tools, auth: { kee: { prefix: "token " } } } })).toEqual([
      expect.stringMatching(/no API key scheme.*kee.*Did you mean "key"/s),
    ]);
  });
});

describe("a manifest's OAuth scheme", () => {
  const oauth = (flow: object, name = "clientCredentials") => ({ type: "oauth2", flows: { [name]: flow } });
  const specWith = (scheme: object) => ({
    components: { securitySchemes: { oauth: scheme } },
    paths: { "/me": read("getMe", [{ oauth: ["me.read"] }]), "/a": read("a", [{ oauth: ["a.read"] }]) },
  });

  test.each([
    ["keeps the spec's scopes", "oauth", undefined, "me.read"],
    ["keeps them under another name", "entra", undefined, "me.read"],
    ["asks for no more than the operation needs", "oauth", { "me.read": "", "a.read": "" }, "me.read"],
    ["asks for its own where they differ", "oauth", { "api/.default": "" }, "api/.default"],
  ])("%s", async (_, name, scopes, expected) => {
    const { call, api } = await startRuntime({
      spec: specWith(oauth({ tokenUrl: "/wrong", scopes: {} })),
      manifest: { tools, auth: { [name]: oauth({ tokenUrl: "/token", scopes }) } },
      variables: { [`${name.toUpperCase()}_CLIENT_ID`]: "app", [`${name.toUpperCase()}_CLIENT_SECRET`]: "s" },
      answer: () => ({ access_token: "access-1" }),
    });
    await call("me");
    expect(api.requests[0].path).toBe("/token");
    expect(new URLSearchParams(api.requests[0].body).get("scope")).toBe(expected);
  });

  test("keeps the spec's sign-in URL, and login asks for the scopes of every operation", () => {
    const flow = { authorizationUrl: "/authorize", tokenUrl: "/wrong", scopes: { offline_access: "" } };
    const { plan } = compiled({
      spec: specWith(oauth(flow, "authorizationCode")),
      manifest: { tools, catalog: true, auth: { oauth: oauth({ tokenUrl: "/token" }, "authorizationCode") } },
    });
    expect(plan.credentials.oauth).toMatchObject({
      login: {
        authorizationUrl: "/authorize",
        tokenUrl: "/token",
        scopes: ["a.read", "me.read", "offline_access"],
      },
    });
  });
});
