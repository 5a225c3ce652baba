import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { expect, test } from "vitest";

const SOURCE = join(import.meta.dirname, "..", "src");

/**
 * The entries of a folder, in the order that data flows. An entry may import only from those before it.
 * `*` stands for the folder's loose files that are not named. Every subfolder must be named.
 */
const ORDER = {
  ".": "runtime * openapi manifest infer compile draft project.ts emit report export eval cli index.ts",
  infer: "text responses operations pagination resources * links",
  draft: "text.ts select group shape describe render *",
  runtime:
    "text settings.ts plan failure.ts types.ts store telemetry http catalog sandbox call * frontends all-settings.ts index.ts",
  "runtime/call": "context arguments requests resolve gate steps hints results catalog-tools scripts *",
  "runtime/frontends": "* mcp agent login cli",
};

const files = readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.replaceAll(sep, "/"));

/** What each file imports from the project, types and dynamic imports included. */
const imports = new Map(
  files.map((file) => {
    const text = readFileSync(join(SOURCE, file), "utf8");
    const targets = [...text.matchAll(/^[^`\n]*?(?:from |import\(|^import )"(\.[^"]+)\.js"/gm)];
    return [file, targets.map(([, target]) => posix.join(posix.dirname(file), `${target}.ts`))];
  }),
);

test("the runtime imports nothing from the generator, since it runs alone in each server", () => {
  const targets = files.filter((file) => file.startsWith("runtime/")).flatMap((file) => imports.get(file));
  expect(targets.length).toBeGreaterThan(0);
  expect(targets.filter((target) => !target.startsWith("runtime/"))).toEqual([]);
});

test.each(Object.entries(ORDER))("the entries of src/%s import one way", (folder, order) => {
  const entries = order.split(" ");
  const isInside = (file) => !posix.relative(folder, file).startsWith("..");
  const rank = (file) => {
    const [entry] = posix.relative(folder, file).split("/");
    return entries.indexOf(entry.endsWith(".ts") && !entries.includes(entry) ? "*" : entry);
  };
  const inside = files.filter(isInside);
  expect(inside.length).toBeGreaterThan(0);
  expect(inside.filter((file) => rank(file) < 0)).toEqual([]);
  const backwards = inside.flatMap((file) =>
    imports
      .get(file)
      .filter((target) => isInside(target) && rank(target) > rank(file))
      .map((target) => `${file} → ${target}`),
  );
  expect(backwards).toEqual([]);
});

test("no file is in an import circle", () => {
  const finished = new Set();
  const circles = [];
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    else if (!finished.has(file)) {
      for (const target of imports.get(file) ?? []) visit(target, [...trail, file]);
      finished.add(file);
    }
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});
