import { type Command, Option } from "commander";
import { Problems } from "../problem.js";
import type { ProjectOptions } from "../project.js";
import { UsageError } from "../usage-error.js";
import { type DraftFlags, readDraftOptions, withDraftFlags } from "./draft-flags.js";
import { showError } from "./errors.js";
import { type InputFlags, projectOptions, withExamples, withInputs } from "./inputs.js";
import { describeDrift, describeRun } from "./summary.js";
import { notify, print, progress, showProblems } from "./terminal.js";
import { watch } from "./watch.js";

interface GenerateFlags extends InputFlags, DraftFlags {
  out: string;
  check?: boolean;
  force?: boolean;
  watch?: boolean;
}

export function addGenerate(program: Command): void {
  const command = withInputs(program.command("generate"))
    .description("write the server, or bring it up to date; drafts a manifest where there is none")
    .option("-o, --out <folder>", "the server's folder", "server")
    .addOption(
      new Option("--check", "write nothing; exit 1 if the server is out of date").conflicts([
        "watch",
        "force",
      ]),
    )
    .option("--watch", "generate again whenever the manifest, the spec, an overlay or a handler is saved")
    .option("--force", "overwrite hand edits, and files that intentgen did not write")
    .action(run);
  withExamples(
    withDraftFlags(command),
    "generate openapi.yaml",
    "generate --watch",
    "generate -o mcp --check",
  );
}

async function run(spec: string | undefined, flags: GenerateFlags): Promise<void> {
  const options = { ...projectOptions(spec, flags), draft: await readDraftOptions(flags) };
  if (!flags.watch) return generate(options, flags);
  let isFirst = true;
  await watch(async (onFile) => {
    // --force discards only the edits that existed at the start, and never one that is made while watching.
    const [draft, force] = isFirst ? [options.draft, flags.force] : [{}, false];
    await generate({ ...options, draft, onFile }, { ...flags, force }).catch((error) => {
      if (isFirst && error instanceof UsageError) throw error;
      // Also watch the files that the problems name, so that undoing a hand edit starts a new run.
      if (error instanceof Problems) for (const { place } of error.problems) onFile(place.file);
      showError(error);
    });
    isFirst = false;
    notify("Watching for changes. Press Ctrl+C to stop.");
  });
}

async function generate(options: ProjectOptions, { out, check, force }: GenerateFlags): Promise<void> {
  const [{ loadProject }, { generateServer }, { saveDraft }] = await Promise.all([
    import("../project.js"),
    import("../emit/generate.js"),
    import("../emit/draft-files.js"),
  ]);
  const { manifest, draft = {}, onFile } = options;
  const project = await loadProject(options);
  showProblems(project.warnings);
  if (project.drafted === undefined && Object.keys(draft).length > 0) {
    notify(`${manifest} exists, so the flags that steer a draft were ignored.`);
  }

  progress(check ? "Comparing the server" : "Writing the server");
  const generated = await generateServer(project, out, { check, force, onFile });
  showProblems(generated.warnings);
  if (check) {
    showProblems(generated.conflicts);
    if (project.drafted !== undefined) notify(`There is no ${manifest}; \`intentgen generate\` drafts one.`);
    const isCurrent = generated.changes.length === 0 && project.drafted === undefined;
    if (isCurrent) print(`${out} is up to date.`);
    else notify(describeDrift(generated, out));
    process.exitCode = isCurrent ? 0 : 1;
    return;
  }

  if (project.drafted !== undefined) {
    saveDraft(manifest, project.drafted);
    notify(
      `There was no manifest, so one was drafted and written to ${manifest}. Edit it to regroup the tools.`,
    );
  }
  for (const { place } of generated.conflicts) notify(`--force discarded what was in ${place.file}.`);
  print(describeRun(project, generated, out));
}
