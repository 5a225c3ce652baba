import type { Command } from "commander";
import { Problems } from "../problem.js";
import type { DraftOptions } from "../project.js";
import { defined } from "../runtime/text/json.js";
import { readText } from "../text-file.js";
import { positiveInteger } from "./inputs.js";
import { notify } from "./terminal.js";

export interface DraftFlags extends Omit<DraftOptions, "requests" | "onNotice"> {
  for?: string;
}

const commaList = (value: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...value.split(",").flatMap((part) => part.trim() || []),
];

export function withDraftFlags(command: Command): Command {
  return command
    .optionsGroup("When drafting a manifest:")
    .option("--for <file>", "what your users ask for, one request a line; their tools are listed first")
    .option("--name <name>", "the server's name; made from the spec's title where left out")
    .option("--tags <tags>", "only operations with one of these tags, separated by commas", commaList)
    .option("--paths <paths>", "only operations under these paths, separated by commas", commaList)
    .option("--read-only", "only operations that read")
    .option("--max-tools <count>", "list this many tools at most (default: 15)", positiveInteger);
}

export async function readDraftOptions(flags: DraftFlags): Promise<DraftOptions> {
  const { name, tags, paths, readOnly, maxTools } = flags;
  const options = defined({ name, tags, paths, readOnly, maxTools });
  return flags.for === undefined
    ? options
    : { ...options, requests: await readRequests(flags.for), onNotice: notify };
}

/** Skips blank lines and comments, and takes a line of a list without its bullet or number. */
async function readRequests(file: string): Promise<string[]> {
  const remedy = "Give --for a text file with one request on each line.";
  const requests = (await readText(file, "the file of requests", remedy))
    .split("\n")
    .map((line) => line.replace(/^\s*([-*•]|\d+[.)])\s+/, "").trim())
    .filter((line) => line !== "" && !line.startsWith("#"));
  if (requests.length === 0)
    throw new Problems([{ place: { file }, message: "this file has no requests.", remedy }]);
  return requests;
}
