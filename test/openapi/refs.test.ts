import { symlinkSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { loadSpec } from "../../src/openapi/load.js";
import { getProperties } from "../../src/runtime/plan/schema.js";
import { folderOf, read, refusalOf, siteOf, specTaking } from "./harness.js";

const SECRET = { type: "string", description: "the secret" };

describe("references", () => {
  it("reads a spec of many files, each relative to itself", async () => {
    const at = folderOf({
      "spec.yaml":
        "openapi: 3.0.3\npaths:\n  /pets: { $ref: paths/pets.yaml }\ncomponents: { schemas: { pet: { type: string } } }",
      "paths/pets.yaml": "parameters: [{ $ref: '../common bits.json#/limit' }]\npost: { $ref: add.yaml }",
      "paths/add.yaml":
        "operationId: add\nrequestBody: { content: { application/json: { schema: { $ref: ../models/pet.yaml } } } }",
      "models/pet.yaml":
        "properties: { parent: { $ref: '#' }, name: { $ref: '../spec.yaml#/components/schemas/pet' } }",
      "common bits.json": { limit: { name: "limit", in: "query", schema: { type: "integer" } } },
    });
    const files: string[] = [];
    const { api, warnings } = await loadSpec(at("spec.yaml"), { onFile: (file) => files.push(file) });
    expect(warnings).toEqual([]);
    expect(files).toHaveLength(5);
    expect(api.operations).toMatchObject([
      { id: "add", parameters: [{ name: "limit" }], body: { schema: { $ref: "pet_2" } } },
    ]);
    expect(api.schemas).toEqual({
      pet_2: { properties: { parent: { $ref: "pet_2" }, name: { $ref: "pet" } } },
      pet: { type: "string" },
    });
  });

  it("gives a file the name of the component that points to it", async () => {
    const components = { schemas: { Pet: { $ref: "Pet.json" } } };
    const allOf = [{ $ref: "Pet.json" }, { $ref: "#/components/schemas/Pet" }];
    const at = folderOf({
      "spec.json": specTaking({ allOf }, { components }),
      "Pet.json": { type: "object" },
    });
    expect((await loadSpec(at("spec.json"))).api.schemas).toEqual({ Pet: { type: "object" } });
  });

  it.each([
    ["an escaped pointer", "#/x-odd/a~1b%20c/0"],
    ["a pointer through another $ref", "#/x-via/a~1b c/0"],
    ["an anchor", "#mark"],
    ["an $id", "https://schemas.example/odd"],
  ])("follows %s", (_, $ref) => {
    const target = { type: "integer", $anchor: "mark", $id: "https://schemas.example/odd" };
    const rest = { "x-odd": { "a/b c": [target] }, "x-via": { $ref: "#/x-odd" } };
    const { api, first, warnings } = read(specTaking({ $ref }, rest));
    expect(api.schemas[first?.body?.schema.$ref ?? ""]).toEqual({ type: "integer" });
    expect(warnings).toEqual([]);
  });

  it("finds the $defs of a schema that was pasted in", () => {
    const { api } = read(specTaking({ $defs: { id: { type: "integer" } }, items: { $ref: "#/$defs/id" } }));
    expect(api.schemas).toEqual({ id: { type: "integer" } });
  });

  it("takes the names of Object's own members as names", () => {
    const schemas = JSON.parse(
      '{"__proto__":{"properties":{"__proto__":{"$ref":"#/components/schemas/constructor"}}}}',
    );
    const { api, first, warnings } = read(
      specTaking({ $ref: "#/components/schemas/__proto__" }, { components: { schemas } }),
    );
    expect(Object.keys(getProperties(first?.body?.schema ?? {}, api.schemas))).toEqual(["__proto__"]);
    expect(warnings).toEqual([expect.stringMatching(/broken \$ref.*constructor/)]);
  });

  it("warns of references that go round, and keeps the operation", () => {
    const parameters = { a: { $ref: "#/components/parameters/b" }, b: { $ref: "#/components/parameters/a" } };
    const knot = { $ref: "#/x-knot/a/b" };
    const paths = { "/a": { get: { parameters: [parameters.a, knot] } }, "/b": { $ref: "#/paths/~1b" } };
    const { api, warnings } = read({ paths, components: { parameters }, "x-knot": knot });
    expect(api.operations.map(({ id }) => id)).toEqual(["GET /a"]);
    expect(warnings.join("\n")).toMatch(/left out: "\/b"[\s\S]*back to itself/);
  });

  it("names the reference and the fault of a file that it needs, and ignores one that it does not", async () => {
    const at = folderOf({
      "bad.json": specTaking({ $ref: "part.yaml" }),
      "part.yaml": "type: [\n",
      "fine.json": specTaking({ example: { $ref: "gone.json" } }),
    });
    expect(await refusalOf(loadSpec(at("bad.json")))).toMatch(
      /bad\.json:\d+:\d+: the \$ref "part.yaml".*part\.yaml:2:1: this is not valid YAML/,
    );
    expect((await loadSpec(at("fine.json"))).warnings).toEqual([]);
  });
});

describe("a $ref stays in the spec's folder", () => {
  it.each<[string, (at: (name: string) => string) => string]>([
    ["..", () => "../api-private/secret.json"],
    ["an encoded ..", () => "%2e%2e/api-private/secret.json"],
    ["backslashes", () => "..\\api-private\\secret.json"],
    ["an absolute path", (at) => pathToFileURL(at("api-private/secret.json")).pathname],
    ["a file URL", (at) => pathToFileURL(at("api-private/secret.json")).href],
    ["a link to a folder", () => "link/secret.json"],
  ])("refuses %s until the folder is allowed", async (_, refOf) => {
    const outer = folderOf({ "api-private/secret.json": SECRET, "api/keep": "" });
    symlinkSync(outer("api-private"), outer("api/link"), "junction");
    writeFileSync(outer("api/spec.json"), JSON.stringify(specTaking({ $ref: refOf(outer) })));
    expect(await refusalOf(loadSpec(outer("api/spec.json")))).toMatch(
      /outside the spec's folder.*--allow-refs/,
    );
    const { api } = await loadSpec(outer("api/spec.json"), { allowRefs: [outer("api-private")] });
    expect(api.schemas).toEqual({ secret: SECRET });
  });

  it("asks nothing of an origin that is not allowed", async () => {
    const site = await siteOf({ "/secret.json": SECRET });
    const file = folderOf({ "spec.json": specTaking({ $ref: `${site.url}/secret.json` }) })("spec.json");
    expect(await refusalOf(loadSpec(file))).toContain(`--allow-refs ${site.url}`);
    expect(site.requests).toEqual([]);
    await loadSpec(file, { allowRefs: [site.url], headers: { "X-Key": "k" } });
    expect(site.requests[0]?.headers).not.toHaveProperty("x-key");
  });
});

describe("a spec at a URL", () => {
  const headers = { "X-Key": "k" };

  it("sends the header to its own origin only", async () => {
    const other = await siteOf({ "/b.json": SECRET, "/c.json": SECRET });
    const allOf = ["a.json", `${other.url}/b.json`, "moved.json"].map(($ref) => ({ $ref }));
    const site = await siteOf({
      "/docs/spec": specTaking({ allOf }),
      "/docs/a.json": SECRET,
      "/docs/moved.json": { redirect: `${other.url}/c.json` },
    });
    await loadSpec(`${site.url}/docs/spec`, { headers, allowRefs: [other.url] });
    expect(site.requests.map((request) => request.headers["x-key"])).toEqual(["k", "k", "k"]);
    expect(other.requests.map((request) => request.headers["x-key"])).toEqual([undefined, undefined]);
  });

  it("follows no $ref out of its origin, by a redirect or to a file", async () => {
    const other = await siteOf({ "/b.json": SECRET });
    const file = pathToFileURL(folderOf({ "secret.json": SECRET })("secret.json")).href;
    const site = await siteOf({
      "/spec": specTaking({ allOf: [{ $ref: "moved" }, { $ref: file }, { $ref: "to-file" }] }),
      "/moved": { redirect: `${other.url}/b.json` },
      "/to-file": { redirect: file },
      "/start": { redirect: file },
    });
    expect((await refusalOf(loadSpec(`${site.url}/spec`))).match(/outside the spec's/g)).toHaveLength(3);
    expect(await refusalOf(loadSpec(`${site.url}/start`))).toMatch(/leads to a file: address/);
    expect(other.requests).toEqual([]);
  });

  it("follows its own redirect without the header, and resolves against where it ends", async () => {
    const flows = { clientCredentials: { tokenUrl: "/token" } };
    const rest = {
      servers: [{ url: "../v1/" }],
      components: { securitySchemes: { app: { type: "oauth2", flows } } },
    };
    const other = await siteOf({ "/api/docs/spec": specTaking({}, rest) });
    const site = await siteOf({ "/spec": { redirect: `${other.url}/api/docs/spec` } });
    const { api } = await loadSpec(`${site.url}/spec`, { headers });
    expect(other.requests[0]?.headers).not.toHaveProperty("x-key");
    expect(api).toMatchObject({
      baseUrl: `${other.url}/api/v1`,
      schemes: { app: { tokenUrl: `${other.url}/token` } },
    });
  });

  it("takes Swagger's missing host from the URL, and keeps a login out of it", async () => {
    const site = await siteOf({
      "/docs": { swagger: "2.0", basePath: "/api/v1", paths: { "/a": { get: {} } } },
    });
    const { api } = await loadSpec(`${site.url.replace("//", "//ada:p%40ss@")}/docs?key=1`);
    expect(site.requests[0]?.headers.authorization).toBe(`Basic ${btoa("ada:p@ss")}`);
    expect(api.baseUrl).toBe(`${site.url}/api/v1`);
  });

  it("goes through the proxy that the environment names", async () => {
    const site = await siteOf({});
    const proxy = await siteOf({ [`${site.url}/spec`]: specTaking({}) });
    for (const name of ["http_proxy", "npm_config_http_proxy"]) vi.stubEnv(name, proxy.url);
    for (const name of ["no_proxy", "NO_PROXY", "npm_config_no_proxy"]) vi.stubEnv(name, "");
    onTestFinished(() => void vi.unstubAllEnvs());
    expect((await loadSpec(`${site.url}/spec`)).api.operations).toHaveLength(1);
    expect(site.requests).toEqual([]);
  });

  it("says what went wrong, without the query's key", async () => {
    const site = await siteOf({ "/locked": { status: 401 }, "/loop": { redirect: "/loop" } });
    const locked = await refusalOf(loadSpec(`${site.url}/locked?key=hush`));
    expect(locked).toMatch(/401.*--header/);
    expect(locked).not.toContain("hush");
    expect(await refusalOf(loadSpec(`${site.url}/loop`))).toMatch(/redirects more than/);
    expect(await refusalOf(loadSpec(`${site.url}/a`, { headers: { key: "hush\nx" } }))).not.toContain("hush");
  });
});
