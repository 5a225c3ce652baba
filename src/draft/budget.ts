import { prepareListing } from "../compile/compile.js";
import { countPlanTokens } from "../compile/listing/tokens.js";
import { parseManifest } from "../manifest/read.js";
import type { Manifest } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";

const SCHEMA_BYTES = [undefined, 4000, 3200, 2600, 2100, 1700, 1400, 1100, 900, 700, 500, 300];

/** The manifest with the longest schemas that keep its tools within `maxTokens`, where any do. */
export async function fitToBudget(
  api: Api,
  manifest: Manifest,
  maxTokens: number,
): Promise<Manifest | undefined> {
  const list = prepareListing(api, parseManifest(JSON.stringify(manifest), "the draft"));

  async function fits(maxSchemaBytes: number | undefined): Promise<boolean> {
    const listing = list(maxSchemaBytes);
    const text = JSON.stringify(listing.tools.map(({ definition }) => definition)) + listing.instructions;
    // No token is shorter than a byte, which spares a small list the loading of the tokenizer.
    return Buffer.byteLength(text) <= maxTokens || (await countPlanTokens(listing)) <= maxTokens;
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
