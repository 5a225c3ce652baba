import { expect, test } from "vitest";
import { formatCatalogFiles } from "../../src/emit/catalog-files.js";
import { readCatalog } from "../../src/runtime/plan/catalog-files.js";
import { CLUB } from "../support/club.js";
import { compiled } from "../support/runtime.js";

const { catalog } = compiled({ spec: CLUB, manifest: "catalog: true" }).plan;

function open(files: [string, string][]) {
  const opened: string[] = [];
  const read = readCatalog((file) => {
    opened.push(file);
    return JSON.parse(new Map(files).get(file));
  });
  return { read, opened };
}

test("a catalog is read back as it was written, with a field that operations share stored once", () => {
  const files = formatCatalogFiles(catalog);
  expect(files.map(([file]) => file)).toEqual(["catalog.json", "operation-docs.json"]);
  expect({ ...open(files).read }).toEqual(catalog);
  expect(catalog.endpoints.filter(({ fields }) => fields.space_id).length).toBeGreaterThan(2);
  expect(files[0][1].match(/"name":"space_id","in":"path"/g)).toHaveLength(1);
});

test("a large catalog is split into files that keep to the limit", () => {
  const files = formatCatalogFiles(catalog, 1000);
  expect(files.map(([file]) => file)).toContain("catalog-3.json");
  expect(Math.max(...files.map(([, text]) => text.length))).toBeLessThan(1200);
  expect({ ...open(files).read }).toEqual(catalog);
});

test("the docs are not read until they are used", () => {
  const { read, opened } = open(formatCatalogFiles(catalog));
  expect(opened).toEqual(["catalog.json"]);
  expect(Object.keys(read.docs.operations)).toContain("getSpace");
  expect(opened).toEqual(["catalog.json", "operation-docs.json"]);
});
