import { isDate } from "../runtime/dates/period.js";
import type { Parameter } from "../runtime/plan/directory.js";
import type { Schemas } from "../runtime/schema.js";
import { exampleValue } from "./example.js";

/** A value that an argument takes. One that holds a date needs a date, even where its schema says only "text". */
export function exampleArgument({ schema, date, field }: Parameter, schemas: Schemas, name: string): unknown {
  if (date && !field) return "7d";
  const value = exampleValue(schema, schemas, name);
  const needsDate = field?.date !== undefined && typeof value === "string" && !isDate(value);
  return needsDate ? exampleValue({ type: "string", format: "date" }, schemas) : value;
}
