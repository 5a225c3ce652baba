import { pathToFileURL } from "node:url";
import { type Problem, Problems } from "../problem.js";
import type { Api } from "./api.js";
import { SpecFaults } from "./faults.js";
import { checkLimitsAndListRefs } from "./files/check-limits.js";
import type { SpecFiles } from "./files/gather.js";
import type { SpecSource } from "./files/source.js";
import { SpecNode } from "./node.js";
import { readOperations } from "./operations.js";
import type { ReadContext } from "./read-context.js";
import { Refs } from "./refs.js";
import { SchemaTable } from "./schemas/table.js";
import { readSchemes } from "./security.js";
import { readBaseUrl } from "./servers.js";
import { detectVersion } from "./version.js";

export interface ReadSpec {
  api: Api;
  warnings: Problem[];
}

/** Reads a parsed, one-file document of any version. Throws Problems. */
export function readApi(document: unknown, file: string): ReadSpec {
  const locate: SpecSource["locate"] = () => ({ file });
  const outsideRefs = checkLimitsAndListRefs(document, Number.POSITIVE_INFINITY, locate);
  const root = { url: pathToFileURL(file), file, value: document, outsideRefs, repeatedKeys: [], locate };
  return readFiles({ root, others: new Map([[root.url.href, root]]), warnings: [] });
}

export function readFiles(files: SpecFiles): ReadSpec {
  const context = createReadContext(files);
  const { root, refs, faults } = context;
  const baseUrl = readBaseUrl(root, context) ?? "";
  const schemes = readSchemes(baseUrl, context);
  const operations = readOperations(baseUrl, schemes, context);
  const info = refs.follow(root.get("info"));
  const tags = refs.follow(root.get("tags")).items();
  const api: Api = {
    title: info.text("title"),
    description: info.text("description") || info.text("summary"),
    baseUrl,
    schemes,
    operations,
    schemas: context.schemas.all(),
    tags: Object.fromEntries(
      tags.filter((tag) => tag.text("name")).map((tag) => [tag.text("name"), tag.text("description")]),
    ),
  };
  if (refs.problems.size > 0) throw new Problems([...refs.problems.values()]);
  const warnings = [...files.warnings, ...faults.warnings()];
  if (operations.length === 0) throw new Problems([noOperations(root), ...warnings]);
  return { api, warnings };
}

function createReadContext(files: SpecFiles): ReadContext {
  const faults = new SpecFaults();
  const root = SpecNode.atRoot(files.root);
  const known = { root, faults, version: detectVersion(root, faults), refs: new Refs(files, faults) };
  for (const source of files.others.values()) {
    if (!("value" in source)) continue;
    for (const path of source.repeatedKeys) {
      faults.note(
        "repeatedKey",
        path.reduce((node, key) => node.get(`${key}`), SpecNode.atRoot(source)),
      );
    }
  }
  return { ...known, schemas: new SchemaTable(known) };
}

function noOperations(root: SpecNode): Problem {
  const remedy = root.get("webhooks").exists
    ? "Its webhooks are calls that the API makes; give a spec with `paths`."
    : "Give a spec that lists some under `paths`.";
  return { place: root.get("paths").place, message: "this spec has no operations.", remedy };
}
