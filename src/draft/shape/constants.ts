import { splitWords } from "../../infer/text/nouns.js";
import type { Manifest } from "../../manifest/schema.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { flatten, type Schemas } from "../../runtime/plan/schema.js";
import { groupBy } from "../../runtime/text/collections.js";

const JSON_FORMAT = /^(\.|application\/)?json$/i;
/** Other ways to write the same data. A choice such as `media` or `pdf` gives something else. */
const OTHER_FORMAT =
  /^(\.|(application|text)\/)?(csv|html|js|jsonp|json|php|proto|rss|atom|serial|text|tsv|txt|xml|ya?ml)$/i;
const FORMAT_NAME = /^((output|response|data) )?(format|output|alt|f|fmt|ext|extension)$/;

/**
 * The manifest's `arguments`: a fixed value for each parameter that leaves a model no real choice, because it only
 * chooses JSON or allows only one value. A fixed value holds for every operation, so all of its uses must agree.
 */
export function draftConstants(
  endpoints: Endpoint[],
  credentials: string[],
  schemas: Schemas,
): NonNullable<Manifest["arguments"]> {
  const fields = endpoints.flatMap((endpoint) => Object.entries(endpoint.fields));
  const uses = groupBy(fields, ([argument, { name }]) => [argument, name]);
  const constants = [...uses].flatMap(([name, [first, ...others]]) => {
    const fixed =
      first?.[0] === name && !credentials.includes(first[1].name)
        ? findConstant(first[1], schemas)
        : undefined;
    const isShared =
      fixed !== undefined && others.every(([, field]) => findConstant(field, schemas) === fixed);
    return isShared ? [[name, { fixed }]] : [];
  });
  return Object.fromEntries(constants);
}

function findConstant(field: Field, schemas: Schemas): string | undefined {
  if (field.in === "body" || field.in === "payload") return undefined;
  const { enum: values, default: usual, description = "", type = "string" } = flatten(field.schema, schemas);
  if (type !== "string") return undefined;
  const choices = values?.map(String) ?? [];
  if (field.required && values?.length === 1 && typeof values[0] === "string" && !choices[0]?.includes("${{"))
    return values[0];
  if (!FORMAT_NAME.test(splitWords(field.name).join(" "))) return undefined;
  if (values)
    return choices.every((choice) => OTHER_FORMAT.test(choice))
      ? choices.find((choice) => JSON_FORMAT.test(choice))
      : undefined;
  if (typeof usual === "string") return JSON_FORMAT.test(usual) ? usual : undefined;
  return /\bjson\b/i.test(description) && /\bxml\b/i.test(description) ? "json" : undefined;
}
