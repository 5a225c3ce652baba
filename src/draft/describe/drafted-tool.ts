import type { ManifestTool } from "../../manifest/tool-schema.js";
import type { Group } from "../group/group.js";

export interface DraftTool {
  name: string;
  group: Group;
  /** The owner's requests that it serves. */
  served: string[];
  tool: ManifestTool;
}
