import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";

const SOURCE = join(import.meta.dirname, "..", "src");

/** Data flows one way: a folder may import only from those before it. */
const ORDER = ["runtime", "openapi", "manifest", "infer", "compile", "report", "draft"];

const folderOf = (path: string) => relative(SOURCE, path).split(sep)[0] ?? "";

const imports = readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) => {
    const path = join(SOURCE, file);
    const targets = [...readFileSync(path, "utf8").matchAll(/(?:from |import\(|import )"(\.[^"]+)"/g)];
    return targets.map(([, target = ""]) => ({
      file,
      from: folderOf(path),
      to: folderOf(join(dirname(path), target)),
    }));
  });

test("the runtime imports nothing from the generator, since it is copied into each server", () => {
  const ofRuntime = imports.filter(({ from }) => from === "runtime");
  expect(ofRuntime.length).toBeGreaterThan(0);
  expect(ofRuntime.filter(({ to }) => to !== "runtime")).toEqual([]);
});

test("no folder imports from a later one, and none from the CLI", () => {
  const isBackwards = ({ from, to }) => ORDER.includes(from) && ORDER.indexOf(to) > ORDER.indexOf(from);
  expect(imports.filter((one) => isBackwards(one) || (one.to === "cli" && one.from !== "cli"))).toEqual([]);
});
