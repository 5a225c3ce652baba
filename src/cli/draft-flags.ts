import type { Command } from "commander";
import type { DraftOptions } from "../project.js";
import { defined } from "../runtime/text/json.js";
import { positiveInteger } from "./inputs.js";

export type DraftFlags = DraftOptions;

const commaList = (value: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...value.split(",").flatMap((part) => part.trim() || []),
];

export function withDraftFlags(command: Command): Command {
  return command
    .optionsGroup("When drafting a manifest:")
    .option("--name <name>", "the server's name; made from the spec's title where left out")
    .option("--tags <tags>", "only operations with one of these tags, separated by commas", commaList)
    .option("--paths <paths>", "only operations under these paths, separated by commas", commaList)
    .option("--read-only", "only operations that read")
    .option("--max-tools <count>", "list this many tools at most (default: 15)", positiveInteger);
}

export const draftOptions = ({ name, tags, paths, readOnly, maxTools }: DraftFlags): DraftOptions =>
  defined({ name, tags, paths, readOnly, maxTools });
