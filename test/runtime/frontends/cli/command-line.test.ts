import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../../../../src/index.js";
import { readApi } from "../../../../src/openapi/read.js";
import { formatCall } from "../../../../src/runtime/frontends/cli/command-line.js";
import { ToolCommands } from "../../../../src/runtime/frontends/cli/commands.js";
import { parseArguments } from "../../../../src/runtime/frontends/cli/parse-arguments.js";
import { toProgram } from "../../../../src/runtime/plan/program.js";
import { SHOP, shopManifest } from "../../../support/shop.js";

const properties = {
  text: { type: "string" },
  text_file: { type: "string" },
  per_page: { type: "integer" },
  perPage: { type: "number" },
  help: { type: "boolean" },
  no_help: { type: "boolean" },
  list: { type: "array", items: { type: "string" } },
  either: { oneOf: [{ type: "string" }, { type: "integer" }, { type: "array", items: {} }] },
  anything: {},
  operation: { type: "string" },
};
const requestBody = { content: { "application/json": { schema: { properties } } } };
const paths = { "/odd": { post: { operationId: "odd", requestBody, responses: {} } } };
const { api } = readApi({ ...SHOP, paths }, "openapi.json");
const manifest = shopManifest({ odd: { usecase: "Odd.", operation: "odd" } }, { catalog: true });
const { plan } = compile(api, JSON.stringify(manifest));
const commands = new ToolCommands(toProgram(plan), plan.tools);

const SPECIAL = [
  ..."'\"\\$`!*?~#&;|<>(){}[] \n\t-=@,a1\u0000\u001b\u2019\u202e\ud800😀",
  "$(echo x)",
  "--help",
  "null",
];
const text = fc.array(fc.constantFrom(...SPECIAL), { maxLength: 5 }).map((parts) => parts.join(""));
const scalar = fc.oneof(text, fc.integer(), fc.boolean(), fc.constantFrom(null, "true", "12", "[]", 1.5));
const value = fc.oneof(scalar, fc.array(scalar, { maxLength: 3 }), fc.record({ key: scalar }));
const values = fc.dictionary(fc.constantFrom(...Object.keys(properties), "un'known"), value, {
  noNullPrototype: true,
  minKeys: 1,
});

/** The words that a real shell makes of each line. */
function splitInShell(lines: string[]) {
  const script = lines.map((line) => `printf '%s\\0' ${line}; printf '\\1'`).join("\n");
  const output = execFileSync("sh", { input: script, encoding: "utf8" });
  return output.split("\u0001").map((line) => line.split("\0").slice(0, -1));
}

test.skipIf(process.platform === "win32").each([
  ["odd", (given: object) => given],
  ["run_write_operation", (given: object) => ({ operation: "odd", arguments: given })],
])("a shell passes on exactly the arguments of a printed call to %s", async (name, wrap) => {
  const command = await commands.describe(commands.findTool(name), "odd");
  const calls = fc.sample(values, { seed: 17, numRuns: 500 }).map(wrap);
  const lines = calls.map((call) => formatCall(command, call));
  const words = splitInShell(lines);
  // An agent may copy a command out of the result's JSON without undoing its escapes. Nothing runs then either.
  const copied = splitInShell(lines.map((line) => JSON.stringify(line).slice(1, -1)));
  for (const [index, call] of calls.entries()) {
    expect(
      parseArguments(words[index].slice(1), command, () => ""),
      lines[index],
    ).toEqual(call);
    expect(words[index], lines[index]).not.toContain("--help");
    expect(copied[index]).toHaveLength(words[index].length);
    expect(lines[index]).not.toMatch(/[\p{Cc}\u2019\u202e]|\\\\|\\'/u);
  }
});

test("plain values are printed as plain flags", async () => {
  const command = await commands.describe(commands.findTool("odd"));
  const call = { text: "two words", per_page: -1, no_help: true, list: ["a", "b"], either: 12 };
  expect(formatCall(command, call)).toBe(
    "odd --text 'two words' --per_page=-1 --no-help --list a --list b --either 12",
  );
});
