// The files in which a server keeps its catalog. src/emit/catalog-files.ts writes them.
import { own } from "../text/json.js";
import type { Endpoint, Field } from "./endpoint.js";
import type { Catalog, OperationDocs, Restriction } from "./plan.js";
import type { Schemas } from "./schema.js";

export const CATALOG_FILE = "catalog";
export const DOCS_FILE = "operation-docs";

export interface StoredCatalog {
  restrictions: Restriction[];
  /** A field that several operations have is given as its key in `fields`. */
  endpoints: (Omit<Endpoint, "fields"> & { fields: Record<string, Field | string> })[];
  fields: Record<string, Field>;
  schemas: Schemas;
}

/** What is too large for one file goes on in `<name>-2.json` and so on. The first file says how many there are. */
export const namePart = (name: string, part: number): string => `${name}${part > 1 ? `-${part}` : ""}.json`;

/** `readJson` is given a file's name. The docs are read when they are first used, since only search needs them. */
export function readCatalog(readJson: (file: string) => unknown): Catalog {
  const { restrictions, endpoints, fields, schemas } = readParts<StoredCatalog>(CATALOG_FILE, readJson);
  for (const endpoint of endpoints) {
    for (const [argument, field] of Object.entries(endpoint.fields)) {
      if (typeof field === "string") endpoint.fields[argument] = own(fields, field) as Field;
    }
  }
  let docs: OperationDocs | undefined;
  return {
    restrictions,
    endpoints: endpoints as Endpoint[],
    schemas,
    get docs() {
      docs ??= readParts<OperationDocs>(DOCS_FILE, readJson);
      return docs;
    },
  };
}

function readParts<Content>(name: string, readJson: (file: string) => unknown): Content {
  type Sections = Record<string, object>;
  const { parts = 1, ...sections } = readJson(namePart(name, 1)) as { parts?: number };
  const whole = sections as Sections;
  for (let part = 2; part <= parts; part++) {
    for (const [key, more] of Object.entries(readJson(namePart(name, part)) as Sections)) {
      const known = whole[key];
      whole[key] = Array.isArray(known) ? known.concat(more) : { ...known, ...more };
    }
  }
  return whole as Content;
}
