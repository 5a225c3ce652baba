import type { Manifest } from "../../manifest/schema.js";
import type { DraftTool } from "../describe/drafted-tool.js";
import { listMembers } from "../group/group.js";
import { reads } from "../select/candidate.js";
import type { Comments } from "./yaml.js";

export const HEADING = `yaml-language-server: $schema=./intentgen.schema.json
A first draft, and yours to edit: rename and regroup the tools, then run \`intentgen check\` and \`generate\`.`;

/** What a reader who has never seen a manifest needs to know. No comment holds text from the spec. */
export function writeComments({ catalog }: Manifest, tools: DraftTool[], operations: number): Comments {
  const covered = new Set(tools.flatMap(({ group }) => listMembers(group))).size;
  const rest = operations - covered;
  const leftOut =
    !catalog && rest > 0
      ? "\nNothing reaches the others: `catalog: true` would, with up to four more tools."
      : "";
  const postsThatRead = tools
    .filter(({ group: { main } }) => reads(main) && main.endpoint.risk !== "read")
    .map(({ name }) => [
      `tools.${name}`,
      "Its method makes this a write. If it only reads, add `risk: read`.",
    ]);
  return {
    instructions: "What the model is told about the API as a whole.",
    entities: "Things that the model may give by name in place of an ID.",
    tools: `These cover ${rest === 0 ? "all" : `${covered} of the ${operations}`} operations. A tool calls one \`operation\` (with the parts that it may
\`include\`), or chooses one: by the arguments given (\`lookup\`) or by name (\`actions\`).${leftOut}`,
    ...Object.fromEntries(postsThatRead),
    catalog: `The model can search for the other ${rest === 1 ? "operation and run it" : `${rest} operations and run them`}.`,
    exclude:
      "Nothing reaches these, not even the catalog. The last pattern that matches decides, and `!` keeps.",
    maxSchemaBytes:
      "Longer schemas are listed in short, to keep the tool list small. Arguments are still checked in full.",
  };
}
