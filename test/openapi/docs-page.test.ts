import { expect, it } from "vitest";
import { loadSpec } from "../../src/openapi/load.js";
import { refusalOf, siteOf } from "./harness.js";

const spec = { openapi: "3.0.3", servers: [{ url: "/api" }], paths: { "/a": { get: { operationId: "a" } } } };
const page = (body: string) => `<!DOCTYPE html><html><body><div id="swagger-ui"></div>${body}</body></html>`;
const initializer = page('<script src="./swagger-initializer.js"></script>');

it.each<[string, Record<string, string | object>]>([
  ["its own script", { "/docs/": page("<script>SwaggerUIBundle({ url: '../v1/spec.json' })</script>") }],
  ["an attribute", { "/docs/": page('<redoc spec-url="/v1/spec.json?a=1&amp;b=2"></redoc>') }],
  [
    "a settings script",
    { "/docs/": initializer, "/docs/swagger-initializer.js": 'SwaggerUIBundle({ url: "/v1/spec.json" })' },
  ],
  [
    "a configuration file, beside the address that Swagger UI ships with",
    {
      "/docs/": initializer,
      "/docs/swagger-initializer.js":
        'f({ url: "https://petstore.swagger.io/v2/swagger.json", "configUrl" : "/config" })',
      "/config": { oauth2RedirectUrl: "/back", urls: [{ url: "/v1/spec.json", name: "v1" }] },
    },
  ],
  [
    "a script that holds the spec",
    {
      "/docs/": page('<script src="swagger-ui-init.js"></script>'),
      "/docs/swagger-ui-init.js": `var options = ${JSON.stringify({ swaggerDoc: spec, customOptions: {} }, null, 2)};`,
    },
  ],
])("a documentation page leads to its spec through %s", async (_, pages) => {
  const site = await siteOf({ ...pages, "/docs": { redirect: "/docs/" }, "/v1/spec.json": spec });
  const { api } = await loadSpec(`${site.url}/docs`);
  expect([api.operations[0].id, api.baseUrl]).toEqual(["a", `${site.url}/api`]);
});

it("a page with several specs, or with one on another origin, names them and reads none", async () => {
  const other = await siteOf({ "/spec.json": spec });
  const site = await siteOf({
    "/two": page('<script>f({ urls: [{ url: "/a.json" }, { url: "/b.json" }] })</script>'),
    "/far": page(`<script>f({ url: "${other.url}/spec.json" })</script>`),
    "/none": page(`<script src="${other.url}/swagger-initializer.js"></script>`),
  });
  expect(await refusalOf(loadSpec(`${site.url}/two`))).toContain(`${site.url}/a.json or ${site.url}/b.json`);
  expect(await refusalOf(loadSpec(`${site.url}/far`))).toContain(`${other.url}/spec.json`);
  expect(await refusalOf(loadSpec(`${site.url}/none`))).toContain("this is an HTML page");
  expect(other.requests).toEqual([]);
});

it("a spec that is also validated is downloaded once", async () => {
  const site = await siteOf({ "/spec.json": spec });
  const { warnings } = await loadSpec(`${site.url}/spec.json`, { validate: true });
  expect(warnings.map(({ message }) => message).join()).toContain('"info" is missing');
  expect(site.requests).toHaveLength(1);
});
