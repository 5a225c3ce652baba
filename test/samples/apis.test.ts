import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { load } from "js-yaml";
import { expect, it, onTestFinished } from "vitest";
import { startCommunityApi } from "../../samples/community/api.js";
import { startNotesApi } from "../../samples/notes/api.js";
import { exampleValue } from "../../src/runtime/call/arguments/examples/value.js";
import { valueAt } from "../../src/runtime/text/json.js";
import { loadSample, read, request, samplePath } from "./sample.js";

/** Checks an answer against the spec's own text, with no part of intentgen in between. */
function answerChecker(name: string) {
  const spec = load(readFileSync(samplePath(`${name}/openapi.yaml`), "utf8")) as object;
  const ajv = new Ajv({ strict: false, validateFormats: false }).addSchema(spec, "spec");
  return (method: string, path: string, status: number, answer: unknown) => {
    const response = valueAt(spec, ["paths", path, method.toLowerCase(), "responses", String(status)]);
    const shared = valueAt(response, ["$ref"]);
    const listed = shared ? valueAt(spec, String(shared).split("/").slice(1)) : response;
    const schema = JSON.stringify(valueAt(listed, ["content", "application/json", "schema"]));
    return ajv.validate(JSON.parse(schema.replaceAll('"#/', '"spec#/')), answer) ? "" : ajv.errorsText();
  };
}

it.each([
  ["notes", startNotesApi, 12],
  ["community", startCommunityApi, 80],
])("the %s API answers each operation's example as its spec says", async (name, start, atLeast) => {
  const { operations, schemas } = (await loadSample(name)).api;
  const faultsOf = answerChecker(name);
  let api = await start();
  onTestFinished(() => api.close());
  expect(operations.length).toBeGreaterThanOrEqual(atLeast);

  for (const { id, method, path, parameters, body, responses } of operations) {
    const url = new URL(api.url);
    let filled = path;
    for (const parameter of parameters.filter(({ required }) => required)) {
      const value = String(exampleValue(parameter.schema, schemas, parameter.name));
      if (parameter.in === "path") filled = filled.replace(`{${parameter.name}}`, value);
      else url.searchParams.set(parameter.name, value);
    }
    const response = await request(
      api,
      method,
      filled + url.search,
      body && exampleValue(body.schema, schemas),
    );
    const text = await response.text();
    expect.soft(String(response.status), `${id}: ${text}`).toBe(responses[0]?.status);
    if (response.ok && response.headers.get("content-type") === "application/json") {
      expect.soft(faultsOf(method, path, response.status, JSON.parse(text)), id).toBe("");
    }
    if (method === "DELETE") {
      await api.close();
      api = await start();
    }
  }
});

it("the community API wants its token, and applies a repeated idempotency key once", async () => {
  const api = await startCommunityApi();
  onTestFinished(api.close);
  expect((await request({ ...api, token: "wrong" }, "GET", "/spaces")).status).toBe(401);

  const send = (key: string) =>
    request(api, "POST", "/messages", { recipient_id: 1003, body: "Hello." }, { "idempotency-key": key });
  for (const key of ["a", "a", "b"]) expect((await send(key)).status).toBe(201);
  expect((await read(api, "/messages?recipient_id=1003")).data).toHaveLength(2);
});
