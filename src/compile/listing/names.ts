import { flatten, getItemSchema, listTypes, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import { defined } from "../../runtime/text/json.js";
import { words } from "../../runtime/text/words.js";

/** A schema of IDs as the model sees it where it also takes an entity's names. */
export function showNames(schema: Schema, entity: string, schemas: Schemas, takesMe = false): Schema {
  const { minItems, maxItems } = flatten(schema, schemas);
  const items = getItemSchema(schema, schemas);
  const idTypes = listTypes(items ?? schema, schemas).filter((type) => type !== "null");
  const one: Schema = { type: String(idTypes) === "string" ? "string" : ["string", "integer"] };
  const noun = words(entity).join(" ");
  const description = `${items ? "Each" : "The"} ${noun}'s name or ID${takesMe ? ', or "me"' : ""}.`;
  const shown: Schema = items ? defined({ type: "array", items: one, minItems, maxItems }) : one;
  const orNull = listTypes(schema, schemas).includes("null") ? ["null" as const] : [];
  return { ...shown, type: [...[shown.type ?? []].flat(), ...orNull], description };
}
