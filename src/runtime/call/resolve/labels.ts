import { listBindings } from "../../plan/route.js";
import type { Route } from "../../plan/tool.js";
import { words } from "../../text/words.js";
import type { Label } from "../context/naming.js";
import type { Resolution } from "../context/resolution.js";
import type { Session } from "../requests/session.js";
import { NameResolver } from "./resolver.js";
import type { Slot } from "./slots.js";

export function buildLabel({ steps }: Route, { path, entity = "" }: Slot, id: unknown, name: string): Label {
  const [input, ...inner] = path.filter((step) => typeof step === "string");
  const passedTo = steps.flatMap((step) => {
    const perItem = String(step.forEach).includes(`inputs.${input}`) ? Object.entries(step.with ?? {}) : [];
    const asItem = perItem.filter(([, template]) => /^\$\{\{\s*item\s*\}\}$/.test(String(template)));
    const bound = listBindings(step.with).filter((binding) => binding.input === input);
    return [...bound.flatMap((binding) => binding.path.slice(-1)), ...asItem.map(([argument]) => argument)];
  });
  const resource = words(entity).join(" ");
  return { resource, id: String(id), name, arguments: inner.length > 0 ? inner.slice(-1) : passedTo };
}

/** The call's labels, plus the names of records that were given by ID where a short lookup finds them. */
export async function collectLabels(session: Session, { inputs, labels }: Resolution): Promise<Label[]> {
  const { route, registry } = session.call;
  const resolver = new NameResolver(session, route, inputs, Object.keys(inputs));
  const all = [...labels];
  for (const slot of resolver.slots) {
    const entity = resolver.findEntity(slot);
    // A record in the path is read directly, which is more reliable than a search.
    if (!entity || registry.findField(route, String(slot.path[0]))?.in === "path") continue;
    const resource = words(slot.entity ?? "").join(" ");
    for (const id of [slot.value].flat()) {
      if (all.some((label) => label.id === String(id) && label.resource === resource)) continue;
      const name = await resolver.findName(slot, entity, id);
      if (name !== undefined) all.push(buildLabel(route, slot, id, name));
    }
  }
  return all;
}
