import { expect, it } from "vitest";
import { loadSpec } from "../../src/openapi/load.js";
import { formatProblem } from "../../src/problem.js";
import { folderOf, refusalOf } from "./harness.js";

const SPEC = `openapi: 3.0.3
paths:
  /a:
    get: &shared
      summary: Old
      tags: [one]
      parameters: [{ name: x, in: query }, { name: y, in: query }, { name: z, in: query }]
  /o'b: { get: *shared }
`;

function overlaid(...overlays: object[][]) {
  const files = overlays.map((actions, n) => [`o${n}.json`, { overlay: "1.1.0", actions }] as const);
  const at = folderOf({
    "spec.yaml": SPEC,
    "body.yaml": "content: { text/plain: {} }",
    ...Object.fromEntries(files),
  });
  return loadSpec(at("spec.yaml"), { overlays: files.map(([name]) => at(name)) });
}

it("merges an update where it is aimed, and not where an alias shares the value", async () => {
  const { api } = await overlaid([
    { target: `$.paths["/o'b"].get`, update: { summary: "New", tags: ["two"] } },
  ]);
  expect(api.operations).toMatchObject([
    { summary: "Old", tags: ["one"] },
    { summary: "New", tags: ["one", "two"] },
  ]);
});

it("appends to a list, replaces a plain value, and applies overlays in order", async () => {
  const { api } = await overlaid(
    [
      { target: "$..tags", update: "two" },
      { target: "$..summary", update: "First" },
    ],
    [{ target: "$.paths['/a'][?@.summary == 'First'].summary", update: "Second" }],
  );
  expect(api.operations).toMatchObject([{ summary: "Second", tags: ["one", "two"] }, { summary: "First" }]);
});

it("removes several items of a list, and a path", async () => {
  const { api } = await overlaid([
    { target: "$..parameters[?@.name != 'y']", remove: true },
    { target: "$.paths['/a']", remove: true },
  ]);
  expect(api.operations).toMatchObject([{ path: "/o'b", parameters: [{ name: "y" }] }]);
});

it("copies a value, and follows a $ref that it adds", async () => {
  const { api } = await overlaid([
    { target: "$", update: { paths: { "/c": { put: { requestBody: { $ref: "body.yaml" } } } } } },
    { target: "$.paths['/c'].put", copy: "$.paths['/a'].get" },
  ]);
  expect(api.operations[2]).toMatchObject({ summary: "Old", body: { mediaType: "text/plain" } });
});

it("takes __proto__ as a name", async () => {
  await overlaid([{ target: "$", update: JSON.parse('{"__proto__":{"polluted":1}}') }]);
  expect({}).not.toHaveProperty("polluted");
});

it("warns of a target that matches nothing", async () => {
  const { warnings } = await overlaid([{ target: "$.paths['/gone']", remove: true }]);
  expect(warnings.map(formatProblem)).toEqual([
    expect.stringMatching(/o0\.json:5:7: the target .*gone.* matches nothing/),
  ]);
});

it("reports every bad action at once", async () => {
  const actions = [
    { target: "paths./a", remove: true },
    { target: "$" },
    { target: "$", copy: "$..get" },
    { update: {} },
    { target: "$", update: 1 },
  ];
  expect(await refusalOf(overlaid(actions))).toMatch(
    /valid JSONPath.*\n.*does nothing.*\n.*matches 2 values.*\n.*`target` is missing.*\n.*only with an object/,
  );
});

it("stops copies that multiply", async () => {
  const long = { target: "$..parameters[0]", update: { description: "x".repeat(100_000) } };
  const doubling = Array(60).fill({
    target: "$.paths['/a'].get.parameters",
    copy: "$.paths['/a'].get.parameters",
  });
  expect(await refusalOf(overlaid([long, ...doubling]))).toMatch(/past the limit/);
});
