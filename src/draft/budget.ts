import { compile } from "../compile/compile.js";
import { parseManifest } from "../manifest/read.js";
import type { Manifest } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";
import { planTokens } from "../report/tokens.js";

const SCHEMA_BYTES = [undefined, 4000, 3200, 2600, 2100, 1700, 1400, 1100, 900, 700, 500, 300];
/** Well over what a catalog adds: its own tools, and the notes in other tools that point to it. */
const CATALOG_ALLOWANCE = 1800;
/** A larger catalog takes seconds to compile, so its tools make do with the allowance. */
const MAX_COUNTED_OPERATIONS = 2000;

/** The manifest with the longest schemas that keep its tools within `maxTokens`, where any do. */
export async function withinBudget(
  api: Api,
  manifest: Manifest,
  maxTokens: number,
): Promise<Manifest | undefined> {
  const source = parseManifest(JSON.stringify(manifest), "the draft");

  /** No token is shorter than a byte, so the bytes of a list within `enough` spare loading the tokenizer. */
  async function costOf(changes: Partial<Manifest>, enough: number): Promise<number> {
    const { plan } = compile(api, { ...source, manifest: { ...source.manifest, ...changes } });
    const bytes = Buffer.byteLength(
      JSON.stringify(plan.tools.map(({ definition }) => definition)) + plan.instructions,
    );
    return bytes <= enough ? bytes : planTokens(plan);
  }

  /** A catalog is slow to compile, so it is left out unless it could tip the balance. */
  async function fits(maxSchemaBytes: number | undefined): Promise<boolean> {
    const safe = maxTokens - (manifest.catalog ? CATALOG_ALLOWANCE : 0);
    const alone = await costOf({ maxSchemaBytes, catalog: undefined }, safe);
    if (alone <= safe) return true;
    const isWorthCounting = alone <= maxTokens && api.operations.length <= MAX_COUNTED_OPERATIONS;
    return isWorthCounting && (await costOf({ maxSchemaBytes }, maxTokens)) <= maxTokens;
  }

  if (!manifest.tools || (await fits(undefined))) return manifest;
  let [tooLong, shortEnough] = [0, SCHEMA_BYTES.length];
  while (shortEnough - tooLong > 1) {
    const middle = (tooLong + shortEnough) >> 1;
    if (await fits(SCHEMA_BYTES[middle])) shortEnough = middle;
    else tooLong = middle;
  }
  const maxSchemaBytes = SCHEMA_BYTES[shortEnough];
  return maxSchemaBytes === undefined ? undefined : { ...manifest, maxSchemaBytes };
}
