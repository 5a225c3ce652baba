import { gatherFiles, type LoadOptions } from "./files/gather.js";
import { type ReadSpec, readFiles } from "./read.js";

export type { LoadOptions };

/** Reads the spec at a path or URL, with the files that it refers to. Throws Problems. */
export async function loadSpec(location: string, options: LoadOptions = {}): Promise<ReadSpec> {
  const files = await gatherFiles(location, options);
  const { api, warnings } = readFiles(files);
  if (!options.validate) return { api, warnings };
  const { validateSpec } = await import("./validate.js");
  return { api, warnings: [...warnings, ...(await validateSpec(files))] };
}
