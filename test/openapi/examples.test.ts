import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadSpec } from "../../src/openapi/load.js";
import { readApi } from "../../src/openapi/read.js";
import { Problems } from "../../src/problem.js";

const root = fileURLToPath(new URL("../../node_modules/@readme/oas-examples", import.meta.url));
const names = readdirSync(root, { recursive: true, encoding: "utf8" })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => /^\d.*\.(?:json|yaml)$/.test(name));
const parsed = (name: string) => JSON.parse(readFileSync(join(root, name), "utf8"));

describe("@readme/oas-examples", () => {
  it.each(names)("reads %s, with every $ref a key of its schemas", async (name) => {
    if (/webhooks|title/.test(name))
      return expect(loadSpec(join(root, name))).rejects.toThrow("no operations");
    const { api } = await loadSpec(join(root, name));
    const refs = JSON.stringify(api, (key, value) => (/^examples?$/.test(key) ? undefined : value)).matchAll(
      /"\$ref":"(.*?)"/g,
    );
    expect(Object.keys(api.schemas)).toEqual(expect.arrayContaining(Array.from(refs, ([, key]) => key)));
    expect(new Set(api.operations.map(({ id }) => id)).size).toBe(api.operations.length);
  });
});

it("reads a spec with any value in any place, or says why not", () => {
  const specs = [
    "2.0/json/petstore.json",
    "3.0/json/link-example.json",
    "3.0/json/discriminators.json",
    "3.1/json/train-travel.json",
    "3.0/json/server-variables.json",
    "3.0/json/file-uploads.json",
  ];
  const texts = specs.map((name) => JSON.stringify(parsed(name)));
  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom(null, true, [], {}, [null], "//[", { $ref: "#" }, { $ref: "#/%" }),
  );
  const damage = fc.array(fc.tuple(fc.nat(), odd), { minLength: 20, maxLength: 40 });
  const property = fc.property(fc.constantFrom(...texts), damage, (text, changes) => {
    const slots: [Record<string, unknown>, string][] = [];
    const document = JSON.parse(text, function (key, value) {
      slots.push([this, key]);
      return value;
    });
    for (const [index, value] of changes) {
      const [holder, key] = slots[index % slots.length] ?? [{}, ""];
      holder[key] = structuredClone(value);
    }
    try {
      expect(readApi(document, "spec.json").api.operations.length).toBeGreaterThan(0);
    } catch (error) {
      if (!(error instanceof Problems)) throw error;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
