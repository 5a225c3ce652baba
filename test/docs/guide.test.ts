import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parse, stringify } from "yaml";
import { startNotesApi } from "../../samples/notes/api.js";
import { samplePath } from "../samples/sample.js";
import { removeFolder, runCli, succeed, workspace, writeFiles } from "../support/generated.js";

const guide = readFileSync(new URL("../../docs/guide.md", import.meta.url), "utf8");
const blocks = [...guide.matchAll(/^```(\w+)\r?\n(.*?)^```/gms)].map(([, language, code]) => ({
  language,
  code,
}));
const argumentsOf = (line: string) =>
  [...line.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word).slice(1);

test("the guide's commands, manifests and results hold, in order", async () => {
  const api = await startNotesApi();
  const cwd = workspace({ "openapi.yaml": readFileSync(samplePath("notes/openapi.yaml"), "utf8") });
  onTestFinished(() => api.close().then(() => removeFolder(cwd)));
  const env = { NOTES_BASE_URL: api.url, NOTES_TOKEN: api.token };
  const read = (file: string) => parse(readFileSync(join(cwd, file), "utf8"));

  // The first YAML quotes the draft; the later ones together replace its tools.
  const quoted = blocks.find(({ language }) => language === "yaml");
  let [tools, printed] = [{}, ""];
  for (const block of blocks) {
    if (block.language === "sh") {
      for (const line of block.code.trim().split("\n")) {
        printed = (await succeed(runCli(argumentsOf(line), { cwd, env }))).stdout;
      }
    } else if (block.language === "json") {
      expect(JSON.parse(printed)).toMatchObject(JSON.parse(block.code));
    } else if (block.language === "ts") {
      const [, name] = /function (\w+)/.exec(block.code);
      writeFiles(cwd, { [`server/src/handlers/${name}.ts`]: block.code });
    } else if (block === quoted) {
      expect(read("intentgen.yaml")).toMatchObject(parse(block.code));
    } else {
      const edit = parse(block.code);
      tools = { ...tools, ...edit.tools };
      writeFiles(cwd, { "intentgen.yaml": stringify({ ...read("intentgen.yaml"), ...edit, tools }) });
    }
  }
  const names = read("server/tools.json").map(({ name }) => name);
  expect(names.slice(0, 5)).toEqual([
    "find_notes",
    "read_note",
    "write_notes",
    "file_note",
    "search_operations",
  ]);
});
