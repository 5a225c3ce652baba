import { existsSync, lstatSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod";
import { manifestSchema } from "../manifest/schema.js";
import { Problems } from "../problem.js";
import { withFileErrors } from "./folder.js";

const SCHEMA_FILE = "intentgen.schema.json";
const TITLE = "intentgen manifest";

/** The manifest's JSON Schema, in the draft that editors support best. */
export function formatManifestSchema(): string {
  const { $schema, ...schema } = z.toJSONSchema(manifestSchema, { target: "draft-7", io: "input" });
  return `${JSON.stringify({ $schema, title: TITLE, ...schema }, null, 2)}\n`;
}

export function refuseToOverwrite(manifest: string): void {
  if (!withFileErrors(manifest, () => lstatSync(manifest, { throwIfNoEntry: false }))) return;
  const remedy = "Edit it, remove it, or name another file with -m.";
  throw new Problems([{ place: { file: manifest }, message: "this file already exists.", remedy }]);
}

/** Writes a drafted manifest, and beside it the schema that it points editors to. */
export function saveDraft(manifest: string, text: string): void {
  refuseToOverwrite(manifest);
  const schema = join(dirname(manifest), SCHEMA_FILE);
  withFileErrors(manifest, () => {
    mkdirSync(dirname(manifest), { recursive: true });
    writeFileSync(manifest, text, { flag: "wx" });
  });
  withFileErrors(schema, () => {
    const isUsers = existsSync(schema) && !readFileSync(schema, "utf8").includes(`"title": "${TITLE}"`);
    if (!isUsers) writeFileSync(schema, formatManifestSchema());
  });
}
