import type { Catalog, Plan } from "../runtime/plan/plan.js";
import { json, oneLine } from "./literal.js";
import type { Files } from "./templates.js";

/** What the server knows of the API. It is JSON, which loads faster than code and costs `tsc` nothing. */
export function emitDataFiles({ endpoints, schemas, catalog }: Plan): Files {
  const files: Files = new Map([
    ["src/data/endpoints.json", `${json(endpoints)}\n`],
    ["src/data/schemas.json", `${json(schemas)}\n`],
  ]);
  if (!catalog) return files;
  return files
    .set("src/data/catalog.json", formatCatalog(catalog))
    .set("src/data/operation-docs.json", `${oneLine(catalog.docs)}\n`);
}

/** One operation or schema a line: short enough to load quickly, and a diff names what changed. */
function formatCatalog({ endpoints, schemas, restrictions }: Catalog): string {
  const lines = (members: string[]): string => members.map((member) => `\n    ${member}`).join(",");
  const named = Object.entries(schemas).map(([name, schema]) => `${oneLine(name)}: ${oneLine(schema)}`);
  return `{
  "restrictions": [${lines(restrictions.map(oneLine))}
  ],
  "endpoints": [${lines(endpoints.map(oneLine))}
  ],
  "schemas": {${lines(named)}
  }
}
`;
}
