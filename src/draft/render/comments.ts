import type { Manifest } from "../../manifest/schema.js";
import type { DraftTool } from "../describe/drafted-tool.js";
import { listMembers } from "../group/group.js";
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
  const postsThatMayRead = tools
    .filter(
      ({
        group: {
          choices: [main],
        },
      }) => main.reads && main.endpoint.risk !== "read",
    )
    .map(({ name }) => [
      `tools.${name}`,
      "Its method makes this a write. If it only reads, add `risk: read`.",
    ]);
  return {
    instructions: "What the model is told about the API as a whole.",
    arguments: "Every operation gets these values, so the model need not give them.",
    tools: `These cover ${rest === 0 ? "all" : `${covered} of the ${operations}`} operations. A tool calls one \`operation\`, or chooses one by the arguments
given (\`lookup\`) or by name (\`actions\`). \`include\` fetches the parts of one record with it.${leftOut}`,
    ...Object.fromEntries(postsThatMayRead),
    catalog: "The model can search for any operation and run it, alone or in a script.",
    exclude:
      "Nothing reaches these, not even the catalog. The last pattern that matches decides, and `!` keeps.",
    entities: "The model may give one of these by name in place of its ID.",
    settings:
      "A read hides what looks like a token or a password, unless the model asks for the detailed form.",
    silence: "The spec has faults, which intentgen works around. Remove this to have `check` list them.",
    maxArguments:
      "These keep the tool list small. A tool still accepts every argument, and checks it in full.",
  };
}
