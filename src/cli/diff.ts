import type { Command } from "commander";
import { withExamples } from "./inputs.js";
import { notify, print } from "./terminal.js";

export function addDiff(program: Command): void {
  const command = program
    .command("diff")
    .description("compare two generated servers; exit 1 if a change would break a caller")
    .argument("<old-server>", "the folder of the server that callers know")
    .argument("<new-server>", "the folder of the server that replaces it")
    .option("--json", "print the changes as JSON")
    .action(run);
  withExamples(command, "diff released/server server");
}

async function run(oldServer: string, newServer: string, flags: { json?: boolean }): Promise<void> {
  const { describeChanges, diffServers } = await import("../report/diff/diff.js");
  const { changes, listedOnly } = await diffServers(oldServer, newServer);
  for (const server of listedOnly) {
    notify(`${server} has no lock that matches its files, so only the tool lists were compared.`);
  }
  print(flags.json ? JSON.stringify(changes, null, 2) : describeChanges(changes));
  if (changes.some((change) => change.breaking)) process.exitCode = 1;
}
