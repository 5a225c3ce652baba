import { CATALOG_FILE, DOCS_FILE, namePart, type StoredCatalog } from "../runtime/plan/catalog-files.js";
import type { Endpoint, Field } from "../runtime/plan/endpoint.js";
import type { Catalog } from "../runtime/plan/plan.js";
import { mapValues, put, stringifyShown } from "../runtime/text/json.js";
import { escapeInvisible } from "./literal.js";

/** In characters. Even text of three bytes a character then stays under 20 MB, which hosts and editors cope with. */
const MAX_FILE_LENGTH = 6_000_000;

/** The catalog's files by name, as `readCatalog` reads them. */
export function formatCatalogFiles(
  { restrictions, endpoints, schemas, docs }: Catalog,
  maxLength = MAX_FILE_LENGTH,
): [file: string, text: string][] {
  const stored: StoredCatalog = { restrictions, ...shareFields(endpoints), schemas };
  return [...formatParts(CATALOG_FILE, stored, maxLength), ...formatParts(DOCS_FILE, docs, maxLength)];
}

/** Most of a large API's fields are repeats, such as `page` or the ID of a parent. Each is stored once. */
function shareFields(endpoints: Endpoint[]): Pick<StoredCatalog, "endpoints" | "fields"> {
  interface Entry {
    uses: number;
    key?: string;
  }
  const byText = new Map<string, Entry>();
  const byField = new Map<Field, Entry>();
  for (const endpoint of endpoints) {
    for (const field of Object.values(endpoint.fields)) {
      let entry = byField.get(field);
      if (!entry) {
        const text = stringifyShown(field);
        entry = byText.get(text) ?? { uses: 0 };
        byText.set(text, entry);
        byField.set(field, entry);
      }
      entry.uses++;
    }
  }

  const fields: Record<string, Field> = {};
  const namesakes = new Map<string, number>();
  const refer = (field: Field, argument: string): Field | string => {
    const entry = byField.get(field);
    if (!entry || entry.uses === 1) return field;
    if (entry.key === undefined) {
      const count = (namesakes.get(argument) ?? 0) + 1;
      namesakes.set(argument, count);
      entry.key = `${argument} ${count}`;
      put(fields, entry.key, field);
    }
    return entry.key;
  };
  return { endpoints: endpoints.map((one) => ({ ...one, fields: mapValues(one.fields, refer) })), fields };
}

/** Writes each member of each section on a line of its own, so that a diff names what changed. */
function formatParts(name: string, content: object, maxLength: number): [string, string][] {
  const parts: string[][] = [[]];
  let length = 0;
  for (const [key, section] of Object.entries(content) as [string, object][]) {
    const [open, close] = Array.isArray(section) ? "[]" : "{}";
    let lines: string[] = [];
    const finishSection = (): void => {
      parts.at(-1)?.push(`  "${key}": ${open}${lines.join(",")}\n  ${close}`);
      lines = [];
    };
    for (const [member, value] of Object.entries(section)) {
      const line = `\n    ${open === "{" ? `${JSON.stringify(member)}: ` : ""}${stringifyShown(value)}`;
      if (length > 0 && length + line.length > maxLength) {
        finishSection();
        parts.push([]);
        length = 0;
      }
      lines.push(line);
      length += line.length + 1;
    }
    finishSection();
  }
  if (parts.length > 1) parts[0]?.unshift(`  "parts": ${parts.length}`);
  return parts.map((sections, at) => [
    namePart(name, at + 1),
    escapeInvisible(`{\n${sections.join(",\n")}\n}\n`),
  ]);
}
