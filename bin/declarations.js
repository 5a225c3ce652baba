// Makes the type declarations of intentgen's API and of the runtime.
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import { promisify } from "node:util";

const RELATIVE_MODULE = /(?<=from |import\()"(\.\.?\/[^"]+)\.js"/g;
const NAMED_MODULE_STATEMENT = /^(import|export) (?:type )?\{([^}]*)\} from "([^"]+)";$/gm;

/** The declarations of a module and of all that it refers to, by path from src without the extension. */
export async function emitDeclarations(entry) {
  const scratch = mkdtempSync(join(tmpdir(), "intentgen-types-"));
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin", "tsc");
  const flags = `--ignoreConfig --declaration --emitDeclarationOnly --noCheck --strict --module nodenext
    --target es2023 --types node --rootDir src`.split(/\s+/);
  try {
    await promisify(execFile)(process.execPath, [tsc, ...flags, "--outDir", scratch, `src/${entry}.ts`]);
    const modules = new Map([[entry, ""]]);
    for (const module of modules.keys()) {
      const text = readFileSync(join(scratch, `${module}.d.ts`), "utf8");
      modules.set(module, text.replaceAll("\r\n", "\n"));
      for (const [, target] of text.matchAll(RELATIVE_MODULE)) {
        if (!modules.has(resolveModule(module, target))) modules.set(resolveModule(module, target), "");
      }
    }
    return modules;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

const resolveModule = (importer, target) => posix.join(posix.dirname(importer), target.replace(/\.js$/, ""));

/** Joins declarations into one file. The first module stays at the top level, and each other becomes a namespace. */
export function joinDeclarations(modules) {
  const packages = new Set();
  const toNamespace = (module) => `_${module.replace(/^runtime\//, "").replace(/\W/g, "_")}`;
  const parts = [...modules].map(([module, text], index) => {
    const findNamespace = (target) => {
      if (!target.startsWith(".")) packages.add(target);
      return toNamespace(target.startsWith(".") ? resolveModule(module, target) : target);
    };
    const body = text
      .replace(NAMED_MODULE_STATEMENT, (_, keyword, names, target) =>
        [...names.matchAll(/(?:type )?(\w+)(?: as (\w+))?/g)]
          .map(([, name, alias = name]) => `import ${alias} = ${findNamespace(target)}.${name};`)
          .map((statement) => (keyword === "export" ? `export ${statement}` : statement))
          .join("\n"),
      )
      .replace(/import\("(\.[^"]+)"\)/g, (_, target) => findNamespace(target));
    if (index === 0) return body;
    const members = body.replace(/^(export )?declare /gm, "$1").replace(/^export \{\};\n/m, "");
    // A list of exports would hide the members that are not marked `export`, so the list is left out.
    const exported = [...members.matchAll(/^export (?:type )?\{([^}]*)\};$/gm)].flatMap(([, list]) =>
      list.match(/\w+/g),
    );
    const listless = members
      .replace(/^export (?:type )?\{[^}]*\};\n/gm, "")
      .replace(/^import (\w+) =/gm, (whole, name) => (exported.includes(name) ? `export ${whole}` : whole));
    return `declare namespace ${toNamespace(module)} {\n${listless.replace(/^(?=.)/gm, "    ")}}\n`;
  });
  const imports = [...packages].map((name) => `import * as ${toNamespace(name)} from "${name}";\n`);
  return [...imports, ...parts, "export {};\n"].join("");
}
