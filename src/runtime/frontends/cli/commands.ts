import { CONTROLS } from "../../call/context/controls.js";
import { OperationRegistry } from "../../plan/operation-registry.js";
import type { Program } from "../../plan/program.js";
import { buildRoute } from "../../plan/route.js";
import type { Schema, Schemas } from "../../plan/schema.js";
import type { Route, Tool } from "../../plan/tool.js";
import { own } from "../../text/json.js";
import { words } from "../../text/words.js";

/** One argument of a tool, as a shell gives it. */
export interface Flag {
  /** Without its dashes: `per-page`. */
  name: string;
  /** As the tool takes it: `per_page`. */
  argument: string;
  schema: Schema;
  required?: boolean;
  /** The argument belongs to a catalog operation, so it goes inside the tool's `arguments`. */
  nested?: boolean;
  /** The tool accepts the argument, but it is of no use with this tool. */
  hidden?: boolean;
}

/** A tool, narrowed to one action or catalog operation if the command line names one. */
export interface ToolCommand {
  tool: Tool;
  /** The routes that the command may take. */
  routes: Route[];
  flags: Flag[];
  schemas: Schemas;
  /** What the catalog operation does. */
  summary?: string;
}

export const toFlagName = (argument: string): string => words(argument).join("-");

/** The argument that a bare word after the tool's name stands for. */
export function findSelector(tool: Tool): "action" | "operation" | undefined {
  if (tool.catalog === "run") return "operation";
  return tool.routes[0]?.action === undefined ? undefined : "action";
}

/** Finds an item by its exact name, or else by the same words in any naming style. */
export function findByName<T>(items: T[], name: string, getName: (item: T) => string): T | undefined {
  const alike = items.filter((item) => toFlagName(getName(item)) === toFlagName(name));
  return items.find((item) => getName(item) === name) ?? (alike.length === 1 ? alike[0] : undefined);
}

/** Works out which flags each tool takes. */
export class ToolCommands {
  private readonly registry: OperationRegistry;

  constructor(
    program: Program,
    readonly tools: Tool[],
  ) {
    this.registry = new OperationRegistry(program);
  }

  findTool(name: string): Tool | undefined {
    return findByName(this.tools, name, ({ definition }) => definition.name);
  }

  /** `selected` is the action or the operation, if one was named. */
  async describe(tool: Tool, selected?: string): Promise<ToolCommand> {
    const { properties, required = [] } = tool.definition.inputSchema;
    const routes = await this.findRoutes(tool, selected);
    const nested = tool.catalog === "run";
    const isInput = (name: string): boolean => tool.routes.some(({ inputs }) => own(inputs, name));
    const inputs = routes.flatMap((route) => Object.entries(this.registry.getParameters(route)));

    const listed = Object.entries(properties)
      .filter(([argument]) => !isInput(argument))
      .map(([argument, schema]) => ({ argument, schema, required: required.includes(argument) }));
    const routed = [...new Set(inputs.map(([argument]) => argument))].map((argument) => {
      const uses = inputs.filter(([name]) => name === argument).map(([, parameter]) => parameter);
      // The listed schema says that an argument takes a name, a date or a list. The route's is never cut short.
      const shown = nested ? undefined : own(properties, argument);
      const anyOf = [...(shown ? [shown] : []), ...uses.map(({ schema }) => schema)];
      const description = shown?.description ?? uses[0]?.description ?? uses[0]?.schema.description;
      const isRequired = uses.filter((use) => use.required).length === routes.length;
      return { argument, schema: { anyOf, description }, required: isRequired, nested };
    });
    const unlisted = Object.entries(CONTROLS)
      .filter(([argument]) => !own(properties, argument))
      .map(([argument, schema]) => ({ argument, schema, hidden: true }));

    const reserved = [...listed, ...unlisted];
    // An operation's argument that shares its name with one of the tool's own can be given only as JSON.
    const free = routed.filter(({ argument }) => !reserved.some((flag) => flag.argument === argument));
    const flags = nameFlags([...free, ...reserved]);
    const summary = nested ? this.registry.find(selected ?? "")?.summary : undefined;
    return { tool, routes, flags, schemas: this.registry.schemas, summary };
  }

  private async findRoutes(tool: Tool, selected?: string): Promise<Route[]> {
    if (tool.catalog === "run" && selected !== undefined) {
      await this.registry.openCatalog();
      const endpoint = this.registry.find(selected);
      return endpoint ? [buildRoute(endpoint)] : [];
    }
    const chosen = tool.routes.filter(({ action }) => action === selected);
    return chosen.length > 0 ? chosen : tool.routes;
  }
}

/** Two arguments such as `per_page` and `perPage` would get the same flag, so they keep their own names. */
function nameFlags(flags: Omit<Flag, "name">[]): Flag[] {
  const names = flags.map(({ argument }) => toFlagName(argument));
  return flags.map((flag, index) => {
    const name = names[index] ?? "";
    const isFree = name !== "" && names.indexOf(name) === names.lastIndexOf(name);
    return { ...flag, name: isFree ? name : flag.argument };
  });
}
