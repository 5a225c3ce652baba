import { describe, expect, test } from "vitest";
import { parseManifest } from "../../src/manifest/read.js";
import { decodeText } from "../../src/text-file.js";
import { CLUB, ENTITIES } from "../support/club.js";
import { compiled, problemsOf } from "../support/runtime.js";

const problems = (manifest: string) => problemsOf({ spec: CLUB, manifest });
const tool = (body: string) => `tools:\n  one:\n    usecase: Do it.\n${body.replace(/^/gm, "    ")}`;
const step = (rest: string) => tool(`steps:\n  - { id: a, ${rest} }`);

test("mistakes of form and of meaning are reported together, each at its place", () => {
  expect(
    problems(`tools:
  find:
    usecase: Find spaces.
    operatoin: listSpaces
  see:
    usecase: See one.
    operation: getSpce
    risk: harmless
catalogue: true`),
  ).toEqual([
    'intentgen.yaml:4:5: tools.find has no key "operatoin". Did you mean "operation"?',
    'intentgen.yaml:7:16: the spec has no operation "getSpce". Did you mean "getSpace"?',
    'intentgen.yaml:8:11: tools.see.risk cannot be "harmless". Give read, write or destructive.',
    'intentgen.yaml:9:1: the file has no key "catalogue". Did you mean "catalog"?',
  ]);
});

test.each([
  ["tools: [", /not valid YAML/],
  ["tools: {}\ntools: {}", /:2:1: .*unique/],
  ["tools: *nothing", /:1:8: no anchor/],
  ["version: 2\ncatalog: true", /:1:10: version cannot be 2/],
  ['version: "1"\ncatalog: true', /Give 1, without quotes\.$/],
  ["```yaml\ncatalog: true\n```", /Remove the ``` lines/],
  ["tools:\u00a0{}\ncatalog: true", /no-break space/],
  ["tools: {}", /no tools/],
  ["tools:\n  one:\n    operation: getSpace", /:2:3: tools.one.usecase is missing/],
  ["tools:\n  1 bad:\n    usecase: x\n    operation: getSpace", /:2:3: clients refuse the tool name/],
  [tool(""), /calls nothing/],
  [tool("operation: getSpace\nlookup: [getSpace, getMember]"), /both `operation` and `lookup`/],
  [tool("operation: getSpace\ninputs: {}"), /`inputs` does not go with `operation`/],
  [tool("operation: GET /space/{id}"), /Did you mean "GET \/spaces\/\{space_id\}"/],
  [`${tool("operation: getSpace")}\nexclude: [getSpace]`, /:4:16: getSpace is excluded/],
  [tool("actions: { see: getSpace, drop: deleteSpace }"), /mixes risks: see is read, drop is destructive/],
  [tool("actions: { edit: updateSpace, drop: deleteSpace }\nrisk: write"), /one of them is destructive/],
  [tool("lookup: [getSpace, getSpace]"), /no argument tells/],
  [tool("operation: getSpace\nnotFor: { more: two }"), /no tool "two"/],
  [tool("operation: getSpace\nexamples: [{ space_id: many }]"), /:5:28: this example would fail on space_id/],
  [tool("actions: { a: createSpace }\nexamples: [{ action: b }]"), /would fail on action/],
  [tool("operation: getSpace\narguments: { spaceid: { rename: s } }"), /Did you mean "space_id"/],
  [tool("operation: getSpace\narguments: { space_id: { hidden: true } }"), /requires space_id/],
  [tool("operation: getSpace\narguments: { space_id: { rename: confirm } }"), /"confirm" is taken/],
  [tool("operation: listSpaces\narguments: { state: { rename: q } }"), /"q" is taken/],
  [tool("operation: listSpaces\narguments: { state: { fixed: shut } }"), /"open" or "closed"/],
  [tool(`operation: getSpace\ninstructions: ${"x".repeat(1100)}`), /clients take 1024/],
  [tool("operation: getSpace\nsummary: ${{ inputs.spaceid }}"), /no input "spaceid"/],
  [
    tool("operation: getSpace\nnext: [{ tool: one, arguments: { id: 1 }, why: x }]"),
    /one has no argument "id"/,
  ],
  [tool("operation: createRefund\ncaps: [{ amount: sum, max: 5 }]"), /no input "sum"/],
  [tool("handler: ../evil"), /no function name/],
  [tool("handler: run\ninputs: { who: { entity: person } }"), /no entity "person"/],
  [step("operation: getSpace"), /getSpace requires space_id/],
  [step("operation: listSpaces, with: { query: x }"), /listSpaces has no argument "query"/],
  [step('operation: listSpaces, with: { q: "${{ steps.b }}" }'), /no step "b"/],
  [step('operation: listSpaces, with: { q: "${{ item.name }}" }'), /no name "item"/],
  [step('operation: listSpaces, with: { q: "${{ a[ }}" }'), /does not parse/],
  [step('operation: listSpaces, with: { q: "${{ a" }'), /never closed/],
  [step('result: "${{ lenght(inputs) }}"'), /no function lenght/],
  [
    tool('steps:\n  - { id: a, result: "${{ steps.b }}" }\n  - { id: b, result: "${{ steps.a }}" }'),
    /a → b → a/,
  ],
  [tool("steps:\n  - { id: a, result: 1 }\n  - { id: a, result: 2 }"), /two steps are called "a"/],
  ["catalog: true\ntoolsets: { a: [nothing] }", /no tool "nothing"/],
  ["catalog: true\nentities: { space: { search: createSpace } }", /is a write/],
  ["catalog: true\nauth: { key: { type: apiKey } }", /needs `in` and `name`/],
  ["catalog: true\nauth: { key: { parameter: tokn } }", /no operation takes "tokn"/],
  ["catalog: true\nbaseUrl: http://user:secret@127.0.0.1", /no credentials/],
  [
    `${tool("operation: deleteSpace")}\nresources: { r: { description: x, uri: "c://{space_id}", tool: one } }`,
    /not a read/,
  ],
])("%j is refused", (manifest, expected) => {
  expect(problems(manifest).join("\n")).toMatch(expected);
});

describe("warnings", () => {
  const warnings = (manifest: string) =>
    compiled({ spec: CLUB, manifest }).warnings.map(({ message, remedy }) => `${message} ${remedy}`);

  test("a field that the response lacks", () => {
    expect(warnings(tool("operation: listSpaces\nsummary: ${{ result.items[0].nmae }}"))).toEqual([
      'the spec\'s response has no field "nmae" here. Did you mean "name"?',
    ]);
  });

  test("an input read inside a filter", () => {
    const summary = "summary: ${{ result.items[?name == inputs.q] }}";
    expect(warnings(tool(`operation: listSpaces\n${summary}`)).join()).toContain("Write $.inputs.");
  });

  test.each([
    ["summary: Read #${{ inputs.q }}", 'cut to "Read"'],
    ["summary: Read space # ${{ inputs.q }}", 'cut to "Read space"'],
    ["instructions: Write it as #general", 'cut to "Write it as"'],
    ["arguments:\n  q:\n    default: #general", "empty"],
  ])("a value that YAML cut: %j", (line, effect) => {
    expect(warnings(tool(`operation: listSpaces\n${line}`))).toEqual([expect.stringContaining(effect)]);
  });

  test("none for a comment or a quoted #", () => {
    const lines =
      'operation: listSpaces #old\ninstructions: Use it # reword this\nsummary: "Read #${{ inputs.q }}"';
    expect(warnings(tool(lines))).toEqual([]);
  });

  test("none for sound expressions", () => {
    const summary = "summary: ${{ sort_by(result.items, &name)[?name == $.inputs.q].{n:slug}[0].n }}";
    expect(warnings(ENTITIES + tool(`operation: listSpaces\n${summary}`))).toEqual([]);
  });
});

describe("one YAML mistake gives one error", () => {
  const tools = Array.from(
    { length: 12 },
    (_, index) => `  tool_${index}:\n    usecase: Do it.\n    operation: listSpaces`,
  );
  const sound = `operations:\n  listSpaces: { cacheSeconds: 1 }\ntools:\n${tools.join("\n")}`;

  test.each([
    ["\ntools:", "\n  tools:", /:3:3: this line is indented too far/],
    ["  tool_1:", "    tool_1:", /:7:5: .*Indent it by 2 spaces/],
    ["\ntools:", "", /probably missing/],
    ["usecase: Do it.", 'usecase: "Do it.', /not valid YAML/],
    ["usecase: Do it.", "usecase: Do: it.", /:5:.*not valid YAML/],
    ["{ cacheSeconds: 1 }", "{ cacheSeconds: 1", /not valid YAML/],
    ["  tool_0:", "tool_0:", /indented too little|not valid YAML/],
  ])("%j as %j", (right, wrong, message) => {
    expect(problems(sound.replace(right, wrong))).toEqual([expect.stringMatching(message)]);
  });
});

test("a number with a leading zero keeps its spelling", () => {
  const { manifest } = parseManifest("version: 1\nname: x\narguments: { month: { fixed: 08 } }", "m");
  expect(manifest.arguments?.month.fixed).toBe("08");
});

test("a manifest reads the same however it was saved", () => {
  const clean =
    "version: 1\nname: x\ntools:\n  a: { usecase: U, operation: o }\n  b: { usecase: U, operation: p }\n";
  const merged =
    "version: 1\nname: x\ntools:\n  a: &a { usecase: U, operation: o }\n  b: { <<: *a, operation: p }\n";
  const saved = [
    Buffer.from(`\ufeff${clean.replaceAll("\n", "\r\n")}`),
    Buffer.from(`\ufeff${clean}`, "utf16le"),
    Buffer.from(clean, "utf16le").swap16(),
    Buffer.from(merged),
  ];
  for (const bytes of saved) {
    expect(parseManifest(decodeText(bytes, "m"), "m").manifest).toEqual(parseManifest(clean, "m").manifest);
  }
});
