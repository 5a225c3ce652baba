import { findBoundArgument } from "../../plan/route.js";
import type { Route } from "../../plan/tool.js";
import { own } from "../../text/json.js";
import { words } from "../../text/words.js";
import type { Label } from "../context/naming.js";
import type { Resolution } from "../context/resolution.js";
import type { Session } from "../requests/session.js";
import { Finder } from "./finder.js";

export function labelFor({ inputs, steps }: Route, input: string, id: unknown, name: string): Label {
  const passedTo = steps.flatMap((step) => {
    const perItem = String(step.forEach).includes(`inputs.${input}`) ? Object.entries(step.with ?? {}) : [];
    const asItem = perItem.filter(([, template]) => /^\$\{\{\s*item\s*\}\}$/.test(String(template)));
    return [...[findBoundArgument(step, input) ?? []].flat(), ...asItem.map(([argument]) => argument)];
  });
  return {
    resource: words(own(inputs, input)?.entity ?? "").join(" "),
    id: String(id),
    name,
    arguments: passedTo,
  };
}

/** The call's labels, plus the names of records that were given by ID where a short lookup finds them. */
export async function collectLabels(session: Session, { inputs, labels }: Resolution): Promise<Label[]> {
  const { route, program, registry } = session.call;
  const all = [...labels];
  for (const [name, input] of Object.entries(route.inputs)) {
    const entity = own(program.entities, input.entity ?? "");
    const ids = [own(inputs, name) ?? []]
      .flat()
      .map(String)
      .filter((id) => !labels.some((label) => label.id === id));
    // A record in the path is read directly, which is more reliable than a search.
    if (!entity || ids.length === 0 || registry.findField(route, name)?.in === "path") continue;
    const finder = new Finder(session, entity, input, inputs);
    for (const id of ids) {
      const label = await finder.nameOf(id);
      if (label !== undefined) all.push(labelFor(route, name, id, label));
    }
  }
  return all;
}
