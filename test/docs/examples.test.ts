import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { startNotesApi } from "../../samples/notes/api.js";
import { toProgram } from "../../src/runtime/plan/program.js";
import { createRuntime } from "../../src/runtime/runtime.js";
import { compiled } from "../support/runtime.js";

const ROOT = join(import.meta.dirname, "..", "..");
const read = (path: string) => readFileSync(join(ROOT, path), "utf8").replaceAll("\r\n", "\n");
const blocks = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(([, text]) => text);

/** A page's YAML blocks as one manifest, running against the Notes sample. */
async function runPage(page: string) {
  const parts = blocks(page, "yaml").map((text) => parse(text));
  const manifest = {
    name: "notes",
    ...Object.assign({}, ...parts),
    tools: Object.assign({}, ...parts.map(({ tools }) => tools)),
  };
  const { plan, warnings } = compiled({ spec: read("samples/notes/openapi.yaml"), manifest });
  expect(warnings).toEqual([]);
  const api = await startNotesApi();
  const variables = { NOTES_BASE_URL: api.url, NOTES_TOKEN: api.token, NOTES_LOG_LEVEL: "silent" };
  const runtime = createRuntime(toProgram(plan), { variables });
  onTestFinished(() => Promise.all([runtime.close(), api.close()]));
  const call = async (tool: string, values: unknown) =>
    JSON.parse((await runtime.callTool(tool, values)).content[0].text);
  return { plan, call };
}

test("the skill's manifest works with its examples", async () => {
  const { plan, call } = await runPage("skills/intentgen/SKILL.md");
  const edit = plan.tools[2].routes.find(({ action }) => action === "edit");
  expect((await call("write_notes", edit.example)).data.map(({ outcome }) => outcome)).toEqual([
    "done",
    "done",
  ]);
  expect((await call("find_notes", { group_by: ["tags"] })).data).toContainEqual({ tags: "food", count: 2 });
  expect((await call("read_note", { note_id: "Flatbread" })).data.notebook).toEqual({ name: "Recipes" });
  expect((await call("tag_notebook", { notebook: "Recipes", tag: "quick" })).data).toEqual(["Lentil soup"]);
});

test("every tool in docs/manifest.md works with its example", async () => {
  const { plan, call } = await runPage("docs/manifest.md");
  const results = {};
  for (const { definition, routes } of plan.tools.filter(({ catalog }) => !catalog)) {
    results[definition.name] = await call(definition.name, routes[0]?.example);
    expect(results[definition.name]).not.toHaveProperty("isError");
    expect(results[definition.name]).not.toHaveProperty("warnings");
  }
  expect(results.read_note.data.notebook.name).toBe("Work");
});

test.each(["docs/workflows.md", "docs/safety.md"])(
  "every tool in %s works with its example",
  async (page) => {
    const { plan, call } = await runPage(page);
    for (const { definition, routes } of plan.tools.filter(({ catalog }) => !catalog)) {
      const { summary, warnings } = await call(definition.name, routes[0]?.example);
      expect([summary, warnings]).toEqual([
        expect.stringMatching(/: 2 done\.$|^Tagged \d of 2 notes in Recipes\.$/),
        undefined,
      ]);
    }
  },
);

test("the README's manifest gives the README's result, and its script runs", async () => {
  const { call } = await runPage("README.md");
  const [, tool = "", values = ""] = /`(\w+)\((\{.*?\})\)`/.exec(read("README.md")) ?? [];
  expect(await call(tool, JSON.parse(values))).toEqual(JSON.parse(blocks("README.md", "json")[0] ?? ""));
  const [script] = blocks("README.md", "js");
  expect((await call("run_write_operation", { script })).data.toSorted()).toEqual([
    "Flatbread",
    "Lentil soup",
  ]);
});

test("the manifest in docs/paging.md gives that page's result", async () => {
  const { call } = await runPage("docs/paging.md");
  const [, tool = "", values = ""] = /`(\w+)\((\{.*?\})\)`/.exec(read("docs/paging.md")) ?? [];
  expect(await call(tool, JSON.parse(values))).toEqual(JSON.parse(blocks("docs/paging.md", "json")[0] ?? ""));
});

test("every link between pages leads somewhere", () => {
  const pages = [
    "README.md",
    ...readdirSync(join(ROOT, "docs"))
      .filter((file) => file.endsWith(".md"))
      .map((file) => `docs/${file}`),
  ];
  const slugs = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title = ""]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(join(ROOT, target)) && (!anchor || slugs(target).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

test("the script in docs/scripts.md and the signature in docs/catalog.md are true", async () => {
  const { call } = await runPage("docs/scripts.md");
  const [script] = blocks("docs/scripts.md", "js");
  expect((await call("run_write_operation", { script })).data).toEqual(["Flatbread"]);
  const { data } = await call("search_operations", { queries: ["list notes"] });
  expect(data).toEqual(JSON.parse(blocks("docs/catalog.md", "json")[0] ?? ""));
});
