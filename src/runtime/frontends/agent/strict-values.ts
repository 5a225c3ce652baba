import { type Schema, typeOfValue } from "../../plan/schema.js";
import { isRecord, mapValues, own, parseJson, pickBy } from "../../text/json.js";
import { isSentAsText, type SchemaRules, takesNull } from "./strict-schema.js";

/** Converts a value that a model wrote for `restrict(schema)` back to `schema`. */
export function restore(value: unknown, schema: Schema, rules: SchemaRules, depth = 0): unknown {
  const branches = schema.anyOf ?? [schema];
  if (typeof value === "string") {
    const asText = branches.filter((branch) => isSentAsText(branch, depth));
    const parsed = asText.length > 0 ? parsedOrText(value) : value;
    return asText.some(({ type }) => type === undefined || type === typeOfValue(parsed)) ? parsed : value;
  }
  if (Array.isArray(value)) {
    const items = branches.find(({ type }) => type === "array")?.items;
    return items ? value.map((item) => restore(item, items, rules, depth + 1)) : value;
  }
  if (!isRecord(value)) return value;
  const { properties, required = [] } = chooseObjectBranch(value, branches) ?? {};
  const isGiven = (field: unknown, name: string): boolean => {
    const listed = own(properties, name);
    if (field !== null || !rules.allRequired || !listed) return true;
    return required.includes(name) && takesNull(listed);
  };
  return mapValues(pickBy(value, isGiven), (field, name) => {
    const listed = own(properties, name);
    return listed ? restore(field, listed, rules, depth + 1) : field;
  });
}

/** The branch whose fields the value fits best. */
function chooseObjectBranch(value: Record<string, unknown>, branches: Schema[]): Schema | undefined {
  const countMismatches = ({ properties = {}, required = [] }: Schema): number => {
    const mismatches = Object.entries(value).filter(([name, field]) => {
      const listed = own(properties, name);
      if (!listed) return true;
      if (field === null) return required.includes(name) && !takesNull(listed);
      return listed.enum !== undefined && !listed.enum.includes(field);
    });
    return mismatches.length + required.filter((name) => !Object.hasOwn(value, name)).length;
  };
  return branches
    .filter(({ properties }) => properties)
    .sort((a, b) => countMismatches(a) - countMismatches(b))[0];
}

function parsedOrText(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return text;
  }
}

/** Arguments given as a value or as JSON text. Blank or null means none. */
export const parseArguments = (given: unknown): unknown =>
  (typeof given === "string" ? parsedOrText(given.trim() || "{}") : given) ?? {};
