import { inferEndpoints } from "../../../infer/endpoints.js";
import { outlinesOf } from "../../../infer/operations/operation-info.js";
import { heldBy } from "../../../infer/resources/embedded.js";
import { ID_KEYS, splitName } from "../../../infer/resources/keys.js";
import { elementOf, propertiesIn } from "../../../infer/responses/shapes.js";
import { singular, wordsOf } from "../../../infer/text/nouns.js";
import type { Api } from "../../../openapi/api.js";
import type { Endpoint, Field } from "../../../runtime/plan/endpoint.js";
import { type Schema, typesOf } from "../../../runtime/plan/schema.js";
import { own } from "../../../runtime/text/json.js";
import { directoryOf } from "../../reach.js";
import type { Finding, Rule } from "../rule.js";

export const unobtainableId: Rule = ({ api, source, compiled }) => {
  if (!compiled) return [];
  const { plan, reach } = compiled;
  const directory = directoryOf(plan);
  const sources = sourcesByThing(api);
  const isReached = ({ id }: Endpoint): boolean => Boolean(reach.get(id)?.tools.length);

  return plan.tools.flatMap(({ definition: { name }, routes }) => {
    const findings = new Map<string, Finding>();
    for (const route of routes) {
      for (const [argument, input] of Object.entries(route.inputs)) {
        const field = directory.fieldFor(route, argument);
        if (!input.required || input.entity || !field?.thing || !isOpaque(field, api)) continue;
        const found = sources.get(field.thing) ?? [];
        if (found.some(isReached)) continue;
        const best = found.find(({ role, thing }) => role === "list" && thing === field.thing) ?? found[0];
        findings.set(argument, {
          subjects: [name],
          place: source.locate(["tools", name], "key"),
          message: `${name} needs ${argument}, but no tool returns the ID of any ${field.thing}.`,
          remedy: best
            ? `Add a tool for ${best.id}, or an entity that takes names.`
            : "Nothing in the spec returns one either. Give it a `default`, or silence this if people know it.",
        });
      }
    }
    return [...findings.values()];
  });
};

/** A person knows a login or a slug, but not an ID. */
function isOpaque({ name, schema }: Field, { schemas }: Api): boolean {
  const { key } = splitName(name);
  return ID_KEYS.has(key) || (key === "" && typesOf(schema, schemas).includes("integer"));
}

/** By the last word of a field whose objects have an ID: `open_reports` holds reports. */
const nestedThings = (item: Schema, { schemas }: Api): string[] =>
  Object.entries(propertiesIn(item, schemas))
    .filter(([, field]) => own(propertiesIn(elementOf(field, schemas), schemas), "id"))
    .map(([name]) => singular(wordsOf(name).at(-1) ?? ""));

/** The operations that answer with a thing's ID without first being given one. */
function sourcesByThing(api: Api): Map<string, Endpoint[]> {
  const outlines = outlinesOf(api);
  const sources = new Map<string, Endpoint[]>();
  for (const [index, endpoint] of inferEndpoints(api).entries()) {
    const outline = outlines[index];
    const held = outline ? heldBy(outline, api).map(({ thing }) => thing) : [];
    const things = new Set([...held, ...nestedThings(outline?.item?.schema ?? {}, api)]);
    // Many specs do not describe their answers.
    if (endpoint.role !== "delete" && endpoint.role !== "act") things.add(endpoint.thing);
    for (const field of Object.values(endpoint.fields)) {
      if (field.required && field.thing && isOpaque(field, api)) things.delete(field.thing);
    }
    for (const thing of things) {
      if (!sources.has(thing)) sources.set(thing, []);
      sources.get(thing)?.push(endpoint);
    }
  }
  return sources;
}
