import { isRecord, own } from "../runtime/json.js";
import { flatten, type Schema, type Schemas, typeOfValue, typesOf, variantsOf } from "../runtime/schema.js";

export function accepts(schema: Schema, value: unknown, schemas: Schemas): boolean {
  return variantsOf(schema, schemas).some((variant) => {
    const types = typesOf(variant, schemas);
    const type = typeOfValue(value);
    if (types.length > 0 && !types.includes(type) && !(type === "integer" && types.includes("number")))
      return false;
    if (variant.enum && !variant.enum.some((one) => JSON.stringify(one) === JSON.stringify(value)))
      return false;
    const within = (size: number, low = -Infinity, high = Infinity): boolean => size >= low && size <= high;
    if (typeof value === "number") {
      const { exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity, multipleOf } = variant;
      const isMultiple = !multipleOf || Number.isInteger(value / multipleOf);
      return (
        within(value, variant.minimum, variant.maximum) &&
        value > exclusiveMinimum &&
        value < exclusiveMaximum &&
        isMultiple
      );
    }
    if (typeof value === "string") {
      return (
        within([...value].length, variant.minLength, variant.maxLength) && matches(value, variant.pattern)
      );
    }
    if (Array.isArray(value)) {
      const isUnique =
        !variant.uniqueItems || new Set(value.map((item) => JSON.stringify(item))).size === value.length;
      return (
        within(value.length, variant.minItems, variant.maxItems) &&
        isUnique &&
        value.every((item) => accepts(variant.items ?? {}, item, schemas))
      );
    }
    if (!isRecord(value)) return true;
    const isGiven = (name: string): boolean =>
      Object.hasOwn(value, name) || flatten(own(variant.properties, name) ?? {}, schemas).readOnly === true;
    return (
      within(Object.keys(value).length, variant.minProperties, variant.maxProperties) &&
      (variant.required ?? []).every(isGiven) &&
      Object.entries(value).every(([name, field]) => {
        const expected = own(variant.properties, name) ?? variant.additionalProperties ?? {};
        return expected && accepts(expected, field, schemas);
      })
    );
  });
}

function matches(text: string, pattern = ""): boolean {
  try {
    return new RegExp(pattern, "u").test(text);
  } catch {
    return true;
  }
}
