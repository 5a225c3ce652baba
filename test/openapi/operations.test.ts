import { describe, expect, it } from "vitest";
import { read } from "./harness.js";

const text = { type: "string" };
const file = { type: "string", format: "binary" };
const inQuery = (name: string, rest = {}) => ({ name, in: "query", schema: text, ...rest });
const inPath = (name: string) => ({ name, in: "path", schema: { type: "integer" } });
const posting = (post: object, rest = {}) => read({ paths: { "/a": { post } }, ...rest });

describe("operations", () => {
  it("gives each a unique ID", () => {
    const twice = { operationId: "list" };
    const { api, warnings } = read({
      paths: { "/a": { get: twice, put: null }, "/b": { GET: twice }, "x-note": { get: {} } },
    });
    expect(api.operations.map(({ id }) => id)).toEqual(["list", "PUT /a", "GET /b"]);
    expect(warnings).toEqual(['an operationId is used twice: "list".']);
  });

  it("drops none silently", () => {
    const paths = {
      "/a": { get: {}, put: "soon", gett: { responses: {} } },
      "/b": { $ref: "#/nowhere" },
      "/c": 1,
    };
    expect(read({ paths }).warnings.join()).toContain('left out: "PUT /a", "gett /a", "/b" and "/c"');
  });

  it("reads what 3.2 adds", () => {
    const whole = {
      name: "q",
      in: "querystring",
      content: { "application/x-www-form-urlencoded": { schema: {} } },
    };
    const responses = { 200: { content: { "application/jsonl": { itemSchema: text } } } };
    const item = { query: { parameters: [whole], responses }, additionalOperations: { COPY: {} } };
    expect(read({ openapi: "3.2.0", paths: { "/a": item } }).api.operations).toMatchObject([
      {
        method: "QUERY",
        parameters: [{ in: "querystring", mediaType: "application/x-www-form-urlencoded" }],
        responses: [{ status: "200", schema: { type: "array", items: text } }],
      },
      { method: "COPY" },
    ]);
  });

  it("joins a path item with the one that it refers to", () => {
    const pathItems = { base: { parameters: [inQuery("a"), inQuery("b")], get: {} } };
    const item = {
      $ref: "#/components/pathItems/base",
      put: { parameters: [inQuery("b", { required: true })] },
    };
    const { api } = read({ paths: { "/a": item }, components: { pathItems } });
    expect(
      api.operations.map(({ id, parameters }) => [id, parameters.map(({ required }) => required)]),
    ).toEqual([
      ["PUT /a", [false, true]],
      ["GET /a", [false, false]],
    ]);
  });

  it("moves a parameter's words into its schema, and ignores the headers that a request sets", () => {
    const headers = ["Accept", "content-type", "Authorization"].map((name) => ({ name, in: "header" }));
    const told = inQuery("q", {
      description: "d",
      deprecated: true,
      examples: { one: { value: 7 } },
      explode: true,
    });
    expect(posting({ parameters: [...headers, told] }).first?.parameters).toEqual([
      { name: "Authorization", in: "header", required: false, schema: expect.anything() },
      {
        ...inQuery("q"),
        required: false,
        explode: true,
        schema: { ...text, description: "d", deprecated: true, examples: ["7"] },
      },
    ]);
  });

  it.each<[string, object[], string, string[]]>([
    ["/a/{id}", [], "/a/{id}", ["path id"]],
    ["/a/{petId}", [inPath("pet_id")], "/a/{petId}", ["path petId"]],
    ["/a", [inPath("id")], "/a", []],
    ["a/:id", [inPath("id")], "/a/{id}", ["path id"]],
    ["/a{?q}", [inQuery("q")], "/a", ["query q"]],
    ["/a?q={q}&v=1", [inQuery("q")], "/a?v=1", ["query q"]],
  ])("makes %s agree with its parameters", (written, parameters, path, names) => {
    const { first } = read({ paths: { [written]: { get: { parameters } } } });
    expect([first?.path, first?.parameters.map((one) => `${one.in} ${one.name}`)]).toEqual([path, names]);
  });
});

describe("bodies", () => {
  const fields = { schema: { properties: { a: text } } };
  const upload = { schema: { properties: { a: file } } };

  it.each<[string, object, string, object]>([
    [
      "JSON before the rest",
      { "application/xml": fields, "application/json-patch+json": fields, "application/json": fields },
      "application/json",
      fields.schema,
    ],
    [
      "multipart for a file",
      { "application/json": upload, "multipart/form-data": upload },
      "multipart/form-data",
      upload.schema,
    ],
    [
      "a described form before bare JSON",
      { "application/json": {}, "application/x-www-form-urlencoded": fields },
      "application/x-www-form-urlencoded",
      fields.schema,
    ],
    ["JSON for any type", { "*/*": fields }, "application/json", fields.schema],
    ["a file for a binary type", { "image/png": {} }, "image/png", file],
    [
      "text for what the server cannot write",
      { "text/csv": fields },
      "text/csv",
      { ...text, description: "The body as text/csv text, with a." },
    ],
    [
      "a part without a type as a file",
      { "multipart/form-data": { schema: { properties: { a: {} } } } },
      "multipart/form-data",
      upload.schema,
    ],
  ])("takes %s", (_, content, mediaType, schema) => {
    const { first } = posting({ requestBody: { content } }, { openapi: "3.1.0" });
    expect(first?.body).toEqual({ mediaType, schema, required: false, encoding: {} });
  });

  it("keeps each field's encoding", () => {
    const encoding = {
      a: { style: "deepObject", explode: true },
      b: { contentType: "image/png, image/gif" },
    };
    const content = { "multipart/form-data": { schema: { properties: { b: text } }, encoding } };
    expect(posting({ requestBody: { content } }).first?.body).toMatchObject({
      schema: { properties: { b: file } },
      encoding: { a: encoding.a, b: { mediaType: "image/png" } },
    });
  });
});

describe("Swagger 2.0", () => {
  const list = (name: string, place: string, collectionFormat?: string) => ({
    name,
    in: place,
    type: "array",
    items: text,
    collectionFormat,
  });
  const swagger = (post: object, rest = {}) => posting(post, { swagger: "2.0", ...rest });

  it("reads each collection format", () => {
    const formats = [undefined, "ssv", "tsv", "pipes", "multi"];
    const { first } = swagger({
      parameters: [...formats.map((format, n) => list(`p${n}`, "query", format)), list("h", "header")],
    });
    expect(first?.parameters.map(({ style, explode }) => `${style} ${explode}`)).toEqual([
      "form false",
      "spaceDelimited false",
      "tabDelimited false",
      "pipeDelimited false",
      "form true",
      "simple false",
    ]);
  });

  it("makes a form of formData, and multipart where it holds a file", () => {
    const tags = { ...list("tags", "formData"), required: true };
    expect(swagger({ parameters: [tags] }).first?.body).toEqual({
      mediaType: "application/x-www-form-urlencoded",
      required: true,
      schema: { type: "object", properties: { tags: { type: "array", items: text } }, required: ["tags"] },
      encoding: { tags: { style: "form", explode: false } },
    });
    const { first } = swagger({ parameters: [{ name: "f", in: "formData", type: "file" }] });
    expect(first?.body).toMatchObject({
      mediaType: "multipart/form-data",
      schema: { properties: { f: file } },
    });
  });

  it("takes media types from the operation, or else the document", () => {
    const post = {
      produces: ["text/csv"],
      parameters: [{ name: "b", in: "body", schema: text }],
      responses: { 200: { schema: text } },
    };
    expect(swagger(post, { consumes: ["text/plain"], produces: ["application/json"] }).first).toMatchObject({
      parameters: [],
      body: { mediaType: "text/plain" },
      responses: [{ mediaTypes: ["text/csv"], schema: text }],
    });
  });

  it.each<[object, string]>([
    [{ host: "h.example", basePath: "/v1/", schemes: ["http", "https"] }, "https://h.example/v1"],
    [{ host: "localhost:8081", schemes: ["http"] }, "http://localhost:8081"],
    [{ basePath: "/api/v1" }, "/api/v1"],
    [{}, ""],
  ])("builds the base URL from %j", (rest, baseUrl) => {
    expect(swagger({}, rest).api.baseUrl).toBe(baseUrl);
  });
});

describe("servers, security and links", () => {
  it("fills server variables, and keeps an operation's own server", () => {
    const servers = [
      {
        url: "https://{region}.example:{port}/",
        variables: { region: { enum: ["eu"] }, port: { default: 8443 } },
      },
    ];
    const { api, first } = posting({ servers: [{ url: "https://up.example" }] }, { servers });
    expect([api.baseUrl, first?.baseUrl]).toEqual(["https://eu.example:8443", "https://up.example"]);
  });

  it("applies the document's security unless the operation has its own", () => {
    const securitySchemes = {
      key: { type: "apiKey", in: "header", name: "X-Key" },
      app: { type: "oauth2", flows: { password: { tokenUrl: "/p" }, clientCredentials: { tokenUrl: "/c" } } },
    };
    const item = {
      get: {},
      put: { security: [] },
      post: { security: [{ app: ["w"], key: [] }, { ghost: [] }, {}] },
    };
    const { api, warnings } = read({
      paths: { "/a": item },
      security: [{ key: [] }],
      components: { securitySchemes },
    });
    expect(api.operations.map(({ security }) => security)).toEqual([
      [{ key: [] }],
      [],
      [{ app: ["w"], key: [] }, {}],
    ]);
    expect(api.schemes.app).toEqual({ type: "oauth2", tokenUrl: "/c", clientCredentials: true });
    expect(warnings).toEqual([expect.stringContaining('"ghost"')]);
  });

  it("reads links by operationId and operationRef", () => {
    const parameters = {
      "path.id": "$response.body#/data/0/id",
      a: "$response.header.Location",
      b: "{$request.query.b}",
      c: 5,
      d: "x-{$url}",
    };
    const links = {
      one: { operationId: "see", parameters },
      two: { operationRef: "#/paths/~1b~1%7Bid%7D/put" },
      three: { operationId: "gone" },
    };
    const paths = {
      "/a": { post: { responses: { 201: { links } } } },
      "/b/{id}": { parameters: [inPath("id")], get: { operationId: "see" }, put: {} },
    };
    const { first, warnings } = read({ paths });
    expect(first?.responses[0]?.links.map(({ operation }) => operation)).toEqual(["see", "PUT /b/{id}"]);
    expect(first?.responses[0]?.links[0]?.parameters).toEqual({
      id: { from: "response", path: ["data", "0", "id"] },
      a: { from: "header", name: "location" },
      b: { from: "request", name: "b" },
      c: { from: "constant", value: 5 },
    });
    expect(warnings).toEqual([expect.stringContaining('"three"')]);
  });
});
