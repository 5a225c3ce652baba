import { Command } from "commander";
import { ownPackage } from "../own-package.js";
import { printable } from "../runtime/text/printable.js";
import { addCall } from "./call/command.js";
import { addCheck } from "./check.js";
import { addDiff } from "./diff.js";
import { addEval } from "./eval.js";
import { addExport } from "./export.js";
import { addGenerate } from "./generate.js";
import { addInit } from "./init.js";
import { withExamples } from "./inputs.js";
import { addLogin } from "./login.js";
import { addReport } from "./report.js";
import { addServe } from "./serve.js";
import { addSkill } from "./skill.js";

const COMMANDS = [
  addGenerate,
  addInit,
  addCheck,
  addReport,
  addDiff,
  addServe,
  addCall,
  addLogin,
  addExport,
  addEval,
  addSkill,
];

export function createProgram(): Command {
  const program = new Command("intentgen")
    .description("Generate an MCP server with a few intent-level tools from an OpenAPI spec and a manifest.")
    .version(ownPackage.version)
    .configureHelp({ minWidthToWrap: 30 })
    .exitOverride()
    .showHelpAfterError("Add --help to see the usage.")
    .configureOutput({ outputError: (text, write) => write(printable(text)) });
  for (const add of COMMANDS) add(program);
  return withExamples(program, "generate openapi.yaml", "generate --help");
}
