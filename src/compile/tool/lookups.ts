import type { Path } from "../../manifest/location.js";
import type { Identifier } from "../../runtime/plan/parents.js";
import { findBoundInput, listEarlyInputs } from "../../runtime/plan/route.js";
import type { Route } from "../../runtime/plan/tool.js";
import { own } from "../../runtime/text/json.js";
import { listed } from "../../runtime/text/words.js";
import type { Compilation } from "../compilation.js";
import { listMissingParents } from "../entities/missing-parents.js";

/** Reports each input whose names cannot be looked up, because nothing in the call supplies a parent. */
export function checkLookups(compilation: Compilation, route: Route, path: Path): void {
  const { entities, endpoints, diagnostics } = compilation;
  const called = route.steps.flatMap(({ operation }) => endpoints.get(operation ?? "") ?? []);
  for (const [name, input] of Object.entries(route.inputs)) {
    const entity = own(entities, input.entity ?? "");
    const search = endpoints.get(input.search ?? entity?.search ?? "");
    if (!entity || !search) continue;
    const missing = listMissingParents(
      compilation,
      entity,
      search,
      listKnownValues(compilation, route, name),
      called,
    );
    if (missing.length === 0) continue;
    diagnostics.error(
      [...path, "inputs", name],
      `to look up ${name} by name, ${search.id} needs ${listed(missing)}.`,
      "Add an input of that name or of that entity, or give it under the entity's `with`.",
    );
  }
}

/** The other inputs, and the arguments of steps that are known before any step has run. */
function listKnownValues({ endpoints }: Compilation, { inputs, steps }: Route, self: string): Identifier[] {
  const others = Object.entries(inputs).filter(([name]) => name !== self);
  const passed = steps.flatMap((step) =>
    Object.entries(step.with ?? {}).flatMap(([argument, template]) => {
      const field = own(endpoints.get(step.operation ?? "")?.fields, argument);
      const needed = listEarlyInputs(template, Object.keys(inputs));
      const isEarly = needed && findBoundInput(template) !== self;
      return field && isEarly ? [field] : [];
    }),
  );
  const declared = others.flatMap(
    ([name, { field, schema, entity, key, required }]): Identifier[] | Identifier =>
      schema ? [{ name, schema, entity, key, required }] : (field ?? []),
  );
  return [...declared, ...passed];
}
