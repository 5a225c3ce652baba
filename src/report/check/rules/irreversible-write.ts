import { isIrreversibleWrite } from "../../../runtime/plan/endpoint.js";
import { listToolOperations } from "../../../runtime/plan/route.js";
import { listed } from "../../../runtime/text/words.js";
import { createPlanRegistry } from "../../reach.js";
import type { Rule } from "../rule.js";

/** Names the tools that give a preview for a reason that neither the method nor the manifest shows. */
export const irreversibleWrite: Rule = ({ source, compiled }) => {
  if (!compiled) return [];
  const irreversible = createPlanRegistry(compiled.plan).all().filter(isIrreversibleWrite);
  return compiled.plan.tools.flatMap((tool) => {
    const { name } = tool.definition;
    const written = source.manifest.tools?.[name];
    if (!written || (written.risk ?? "write") !== "write") return [];
    const called = new Set(listToolOperations(tool));
    // A handler's code may call any operation.
    const isHandler = written.handler !== undefined && tool.risk === "write";
    const ids = irreversible.map(({ id }) => id).filter((id) => isHandler || called.has(id));
    if (ids.length === 0) return [];
    return {
      subjects: [name, ...(isHandler ? [] : ids)],
      place: source.locate(["tools", name], "key"),
      message: `${name} gives a preview before it calls ${listed(ids, "or", 5)}, which seems impossible to undo.`,
      remedy:
        "Set that operation's `risk` under `operations`: destructive to keep the preview, or write to drop it.",
    };
  });
};
