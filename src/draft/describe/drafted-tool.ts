import type { ManifestTool } from "../../manifest/tool-schema.js";
import type { Group } from "../group/group.js";

export interface DraftTool {
  name: string;
  group: Group;
  tool: ManifestTool;
}
