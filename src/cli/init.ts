import type { Command } from "commander";
import { type DraftFlags, readDraftOptions, withDraftFlags } from "./draft-flags.js";
import { type InputFlags, projectOptions, withExamples, withInputFlags } from "./inputs.js";
import { counted, notify, showProblems } from "./terminal.js";

export function addInit(program: Command): void {
  const command = program
    .command("init")
    .description("draft a manifest; never overwrites one")
    .argument("<spec>", "the OpenAPI spec's path or URL")
    .action(init);
  withDraftFlags(withInputFlags(command));
  withExamples(
    command,
    "init openapi.yaml",
    "init openapi.yaml --for requests.txt",
    "init openapi.yaml --tags issues,pulls --read-only --max-tools 8",
  );
}

async function init(spec: string, flags: InputFlags & DraftFlags): Promise<void> {
  const [{ draftInputs }, { refuseToOverwrite, saveDraft }] = await Promise.all([
    import("../project.js"),
    import("../emit/draft-files.js"),
  ]);
  refuseToOverwrite(flags.manifest);
  const { api, source, drafted, warnings } = await draftInputs({
    ...projectOptions(spec, flags),
    draft: await readDraftOptions(flags),
  });
  showProblems(warnings);
  saveDraft(flags.manifest, drafted);
  const tools = counted(Object.keys(source.manifest.tools ?? {}).length, "tool");
  const catalog = source.manifest.catalog ? " and a catalog" : "";
  notify(`Drafted ${flags.manifest}: ${tools}${catalog} for ${counted(api.operations.length, "operation")}.`);
  notify("Edit it as you like, then run `intentgen generate`.");
}
