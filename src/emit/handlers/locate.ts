import type { Compiled } from "../../compile/compiled.js";
import { Problems } from "../../problem.js";
import type { Route, Tool } from "../../runtime/plan/tool.js";
import { createUniqueNamer, pascalCase, toFileStem, toIdentifier } from "../names.js";

export const HANDLERS_FOLDER = "src/handlers";

export const locateHandlerFile = (handler: string): string => `${HANDLERS_FOLDER}/${toFileStem(handler)}.ts`;

/** Where the user's function for a manifest's `handler:` lives. */
export interface HandlerSite {
  /** As in the manifest. */
  handler: string;
  /** From the server's folder. */
  path: string;
  /** The name that the file exports it by. */
  name: string;
  inputsType: string;
  /** Tools can share a handler. */
  users: { tool: Tool; route: Route }[];
}

export function locateHandlers({ plan, source }: Compiled): HandlerSite[] {
  const byFile = new Map<string, HandlerSite>();
  const typeName = createUniqueNamer();
  for (const tool of plan.tools) {
    for (const route of tool.routes) {
      const { handler } = route;
      if (handler === undefined) continue;
      const path = locateHandlerFile(handler);
      const site = byFile.get(path.toLowerCase()) ?? {
        handler,
        path,
        name: toIdentifier(handler),
        inputsType: typeName(toIdentifier(`${pascalCase(handler)}Inputs`)),
        users: [],
      };
      // A clash is an error, not numbered away, because the user's file must keep its name when the manifest changes.
      if (site.handler !== handler) {
        const place = source.locate(["tools", tool.definition.name, "handler"]);
        const message = `the handlers "${site.handler}" and "${handler}" would share a file on some systems.`;
        throw new Problems([{ place, message, remedy: "Rename one of them." }]);
      }
      site.users.push({ tool, route });
      byFile.set(path.toLowerCase(), site);
    }
  }
  return [...byFile.values()];
}
