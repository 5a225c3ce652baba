import { prepareListing } from "../compile/compile.js";
import { countPlanTokens } from "../compile/listing/tokens.js";
import { parseManifest } from "../manifest/read.js";
import type { Manifest } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";

/** As many as `check` takes without advice. */
const MAX_ARGUMENTS = 15;
const SCHEMA_BYTES = [undefined, 4000, 3200, 2600, 2300, 2000, 1700, 1400, 1100, 800, 500, 300];

/** The manifest with the longest schemas that keep its tools within `maxTokens`, where any do. */
export async function fitToBudget(
  api: Api,
  unlimited: Manifest,
  maxTokens: number,
): Promise<Manifest | undefined> {
  if (!unlimited.tools) return unlimited;
  const manifest = { ...unlimited, maxArguments: MAX_ARGUMENTS };
  const list = prepareListing(api, parseManifest(JSON.stringify(manifest), "the draft"));

  async function fits(maxSchemaBytes: number | undefined): Promise<boolean> {
    const listing = list(maxSchemaBytes);
    const text = JSON.stringify(listing.tools.map(({ definition }) => definition)) + listing.instructions;
    // No token is shorter than a byte, which spares a small list the loading of the tokenizer.
    return Buffer.byteLength(text) <= maxTokens || (await countPlanTokens(listing)) <= maxTokens;
  }

  if (await fits(undefined)) return manifest;
  let [tooLong, shortEnough] = [0, SCHEMA_BYTES.length];
  while (shortEnough - tooLong > 1) {
    const middle = (tooLong + shortEnough) >> 1;
    if (await fits(SCHEMA_BYTES[middle])) shortEnough = middle;
    else tooLong = middle;
  }
  const maxSchemaBytes = SCHEMA_BYTES[shortEnough];
  return maxSchemaBytes === undefined ? undefined : { ...manifest, maxSchemaBytes };
}
