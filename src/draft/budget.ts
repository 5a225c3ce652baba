import { prepareListing } from "../compile/compile.js";
import { countPlanTokens } from "../compile/listing/tokens.js";
import { parseManifest } from "../manifest/read.js";
import type { Manifest } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";

type Limits = Pick<Manifest, "maxArguments" | "maxSchemaBytes">;

/** Ever shorter listings. The first has as many arguments as `check` takes without advice. */
const LIMITS: Limits[] = [
  { maxArguments: 15 },
  { maxArguments: 12 },
  ...[4000, 3400, 2900].map((maxSchemaBytes) => ({ maxArguments: 12, maxSchemaBytes })),
  ...[2600, 2300, 2000, 1700].map((maxSchemaBytes) => ({ maxArguments: 10, maxSchemaBytes })),
  ...[1400, 1100, 800, 500, 300].map((maxSchemaBytes) => ({ maxArguments: 8, maxSchemaBytes })),
];

/** The manifest with the fullest listing that keeps its tools within `maxTokens`, where any does. */
export async function fitToBudget(
  api: Api,
  manifest: Manifest,
  maxTokens: number,
): Promise<Manifest | undefined> {
  if (!manifest.tools) return manifest;
  const list = prepareListing(api, parseManifest(JSON.stringify({ ...manifest, ...LIMITS[0] }), "the draft"));

  async function fits(limits: Limits = {}): Promise<boolean> {
    const listing = list(limits);
    const text = JSON.stringify(listing.tools.map(({ definition }) => definition)) + listing.instructions;
    // No token is shorter than a byte, which spares a small list the loading of the tokenizer.
    return Buffer.byteLength(text) <= maxTokens || (await countPlanTokens(listing)) <= maxTokens;
  }

  let [tooLong, shortEnough] = (await fits(LIMITS[0])) ? [-1, 0] : [0, LIMITS.length];
  while (shortEnough - tooLong > 1) {
    const middle = (tooLong + shortEnough) >> 1;
    if (await fits(LIMITS[middle])) shortEnough = middle;
    else tooLong = middle;
  }
  const limits = LIMITS[shortEnough];
  return limits && { ...manifest, ...limits };
}
