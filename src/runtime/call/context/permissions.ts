import { Failure } from "../../failure.js";
import { exceeds, type Risk } from "../../plan/endpoint.js";
import type { Program } from "../../plan/program.js";
import { listRouteOperations } from "../../plan/route.js";
import type { Tool } from "../../plan/tool.js";
import { SettingError, variableName } from "../../settings.js";
import { own } from "../../text/json.js";
import { didYouMean, listed } from "../../text/words.js";
import type { Caller } from "../../types.js";
import type { CallSettings } from "./settings.js";

/** What one kind of caller may see and do. */
export interface Permissions {
  /** The tools, under the names that the client sees. */
  tools: Tool[];
  maxRisk: Risk;
  /** Operations that only tools outside the active toolsets cover. */
  hidden: ReadonlySet<string>;
  /** Finds a tool by its name in the manifest. */
  tool(name: string): Tool | undefined;
}

export interface PermissionTable {
  instructions: string;
  forCaller(caller: Caller): Permissions;
}

const MAX_NAME_LENGTH = 64;

export function createPermissionTable(program: Program, settings: CallSettings): PermissionTable {
  const served = readToolsetsSetting(program, settings);
  const prefix = readPrefixSetting(program, settings);
  const names = new Set(program.tools.map(({ definition }) => definition.name));
  // A one-word tool name may be an ordinary word in a sentence, so it is prefixed only after "use".
  const addPrefix = (text: string): string =>
    text.replace(/(use )?([\w-]+)/g, (whole, use = "", word) =>
      names.has(word) && (use || /[_-]|.[A-Z]/.test(word)) ? use + prefix + word : whole,
    );
  const inToolsets = (toolsets: string[] | undefined, { definition }: Tool): boolean =>
    toolsets?.some((toolset) => own(program.toolsets, toolset)?.includes(definition.name)) ?? true;

  function build({ toolsets, maxRisk: allowed = "destructive" }: Caller): Permissions {
    const maxRisk = settings.readOnly ? "read" : allowed;
    const chosen = program.tools.filter((tool) => inToolsets(served, tool) && inToolsets(toolsets, tool));
    const visible = chosen
      .filter(({ risk }) => !exceeds(risk, maxRisk))
      .map((tool) => (settings.scripts ? tool : removeScripts(tool)));
    const visibleNames = new Set(visible.map(({ definition }) => definition.name));
    const dropHiddenReferrals = (description: string): string =>
      description.replace(/ Not for [^:]+: use ([\w-]+)\./g, (whole, name) =>
        names.has(name) && !visibleNames.has(name) ? "" : whole,
      );
    const byName = new Map(
      visible.map((tool): [string, Tool] => {
        const { name, description } = tool.definition;
        const renamed = { name: prefix + name, description: addPrefix(dropHiddenReferrals(description)) };
        return [name, { ...tool, definition: { ...tool.definition, ...renamed } }];
      }),
    );
    const covered = (tools: Tool[]): string[] =>
      tools.flatMap(({ routes }) => routes.flatMap(listRouteOperations));
    const offered = new Set(covered(chosen));
    const hidden = new Set(covered(program.tools).filter((operation) => !offered.has(operation)));
    return { tools: [...byName.values()], maxRisk, hidden, tool: (name) => byName.get(name) };
  }

  const built = new Map<string, Permissions>();
  return {
    instructions: addPrefix(program.instructions),
    forCaller(caller) {
      const known = caller.toolsets?.filter((toolset) => own(program.toolsets, toolset)).sort();
      const key = `${caller.maxRisk} ${known && [...new Set(known)]}`;
      const access = built.get(key) ?? build(caller);
      built.set(key, access);
      return access;
    },
  };
}

const removeScripts = ({ withoutScripts, ...tool }: Tool): Tool => ({
  ...tool,
  definition: withoutScripts ?? tool.definition,
});

export function findTool({ tools }: Permissions, name: string): Tool {
  const tool = tools.find(({ definition }) => definition.name === name);
  if (tool) return tool;
  const known = tools.map(({ definition }) => definition.name);
  const offer = known.length > 0 ? `The tools are ${listed(known, "and", 200)}.` : "You have no tools here.";
  throw new Failure("validation", `There is no tool called ${JSON.stringify(name.slice(0, 100))}. ${offer}`, {
    suggestion: didYouMean(name, known, "Call one of those."),
  });
}

function readToolsetsSetting({ prefix, toolsets }: Program, settings: CallSettings): string[] | undefined {
  const chosen = settings.toolsets.split(",").map((name) => name.trim());
  if (!chosen.some(Boolean)) return undefined;
  const known = Object.keys(toolsets);
  const unknown = chosen.find((name) => name && !known.includes(name));
  if (unknown === undefined) return chosen;
  const remedy = known.length > 0 ? `Use ${listed(known, "or")}.` : "The manifest declares none; unset it.";
  throw new SettingError(`${variableName(prefix, "toolsets")} names no toolset "${unknown}". ${remedy}`);
}

function readPrefixSetting({ prefix, tools }: Program, { toolPrefix }: CallSettings): string {
  const joined = /[^_-]$/.test(toolPrefix) ? `${toolPrefix}_` : toolPrefix;
  const room = MAX_NAME_LENGTH - Math.max(0, ...tools.map(({ definition }) => definition.name.length));
  if (/^([A-Za-z][\w-]*)?$/.test(joined) && joined.length <= room) return joined;
  throw new SettingError(
    `${variableName(prefix, "toolPrefix")} is ${JSON.stringify(toolPrefix)}. Set it to at most ${room - 1} letters, digits, _ or -, a letter first.`,
  );
}
