import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import type { InputFlags } from "./inputs.js";

export interface ServerFlags extends InputFlags {
  out?: string;
}

/** Adds -o to a command that runs custom handlers. */
export const withServerFlag = (command: Command): Command =>
  command.option(
    "-o, --out <folder>",
    "the server that holds your handlers (default: server, here or beside the manifest)",
  );

export function serverFolder({ out, manifest }: ServerFlags): string {
  const usual = ["server", join(dirname(manifest), "server")];
  return out ?? usual.find((folder) => existsSync(join(folder, "src", "handlers"))) ?? "server";
}
