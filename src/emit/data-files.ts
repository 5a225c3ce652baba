import type { Plan } from "../runtime/plan/plan.js";
import { formatCatalogFiles } from "./catalog-files.js";
import { json } from "./literal.js";
import type { Files } from "./templates.js";

/** The tools' compiled steps, and what the server knows of the API. It is JSON, which loads faster than code and costs `tsc` nothing. */
export function emitDataFiles({ tools, endpoints, schemas, catalog }: Plan): Files {
  const routes = tools.map((tool) => [tool.definition.name, tool.routes]);
  const files: Files = new Map([
    ["src/data/routes.json", `${json(Object.fromEntries(routes))}\n`],
    ["src/data/endpoints.json", `${json(endpoints)}\n`],
    ["src/data/schemas.json", `${json(schemas)}\n`],
  ]);
  for (const [file, text] of catalog ? formatCatalogFiles(catalog) : []) files.set(`src/data/${file}`, text);
  return files;
}
