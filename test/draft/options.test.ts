import { expect, onTestFinished, test } from "vitest";
import { removeFolder, runCli, workspace } from "../support/generated.js";
import { crud, drafted, LIBRARY, specOf } from "./specs.js";

const library = specOf(LIBRARY);
const routes = (pattern: RegExp) =>
  Object.keys(LIBRARY)
    .filter((route) => pattern.test(route))
    .sort();
const reachable = async (options: object) =>
  (await drafted(library, options)).idsThatAre("listed", "catalog").sort();

test("tags, in any case, hold the tools and the catalog to their operations", async () => {
  expect(await reachable({ tags: ["BOOK"] })).toEqual(routes(/\/books/));
  expect((await drafted(library, { tags: ["book"] })).manifest.exclude).toEqual(["*", "!* /books*"]);
});

test("paths are prefixes that end at a segment, may hold a star, and add to tags", async () => {
  expect(await reachable({ paths: ["/books/*/loans"], tags: ["desk"] })).toEqual(routes(/loans|desks/));
  const { idsThatAre } = await drafted(
    specOf({ ...crud("book"), ...crud("bookmark"), "GET /books.json": {} }),
    { paths: ["books/"] },
  );
  expect(idsThatAre("excluded").sort()).toEqual(Object.keys(crud("bookmark")).sort());
});

test("reads only leaves out every write, a GET that revokes too", async () => {
  const { plan, idsThatAre } = await drafted(library, { readOnly: true });
  expect(idsThatAre("listed", "catalog").sort()).toEqual(routes(/^GET (?!.*revoke)/));
  expect(plan.tools.filter(({ risk }) => risk !== "read")).toEqual([]);
  expect(await reachable({ readOnly: true, tags: ["book"] })).toEqual(routes(/^GET \/books/));
});

test("every tag and path that matches nothing is named, with the nearest", async () => {
  await expect(drafted(library, { tags: ["boook"], paths: ["/dekss"] })).rejects.toThrow(
    /tag "boook"\. Did you mean "book"\?\n.*path "\/dekss"\. Did you mean "\/desks"\?/,
  );
});

test("reads only is an error where there are none", async () => {
  await expect(drafted(library, { readOnly: true, tags: ["session"] })).rejects.toThrow("is a read");
});

test.each([1, 3, 4, 5, 8, 25])("at most %i tools are listed, the catalog's among them", async (maxTools) => {
  const { plan, yaml } = await drafted(library, { maxTools });
  expect(plan.tools).toHaveLength(maxTools);
  expect(Boolean(plan.catalog)).toBe(maxTools >= 4);
  expect(yaml.includes("Nothing reaches the others")).toBe(maxTools < 4);
});

test.each([
  ["Acme's official OpenAPI spec + extras", "acme"],
  ["U.S. Tides REST API v2", "us_tides"],
  ["Crème Brûlée", "creme_brulee"],
  ["天気", "api"],
])("the title %s names the server %s", async (title, name) => {
  const spec = specOf(crud("book"), { info: { title, version: "1" } });
  expect((await drafted(spec)).manifest.name).toBe(name);
  expect((await drafted(spec, { name: "mine" })).manifest.name).toBe("mine");
});

test("a saved draft passes `check --strict`, and the spec's faults are shown when it is drafted", async () => {
  const links = { next: { operationId: "lost" } };
  const spec = specOf({
    ...crud("book"),
    "GET /books": { responses: { 200: { description: "OK", links } } },
  });
  const cwd = workspace({ "openapi.json": JSON.stringify(spec) });
  onTestFinished(() => removeFolder(cwd));
  expect((await runCli(["check", "openapi.json", "--strict"], { cwd })).code).toBe(1);
  expect((await runCli(["init", "openapi.json"], { cwd })).stderr).toContain("a link names no operation");
  expect((await runCli(["check", "--strict"], { cwd })).code).toBe(0);
});
