import type { Plan } from "../runtime/plan/plan.js";
import { formatCatalogFiles } from "./catalog-files.js";
import { json } from "./literal.js";
import type { Files } from "./templates.js";

/** What the server knows of the API. It is JSON, which loads faster than code and costs `tsc` nothing. */
export function emitDataFiles({ endpoints, schemas, catalog }: Plan): Files {
  const files: Files = new Map([
    ["src/data/endpoints.json", `${json(endpoints)}\n`],
    ["src/data/schemas.json", `${json(schemas)}\n`],
  ]);
  for (const [file, text] of catalog ? formatCatalogFiles(catalog) : []) files.set(`src/data/${file}`, text);
  return files;
}
