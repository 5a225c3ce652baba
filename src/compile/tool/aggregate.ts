import { classifySchema, getElementSchema, propertiesIn } from "../../infer/responses/shapes.js";
import type { Path } from "../../manifest/location.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { MAIN_STEP } from "../../runtime/plan/route.js";
import { flatten, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import type { Input, Route } from "../../runtime/plan/tool.js";
import { defined } from "../../runtime/text/json.js";
import { words } from "../../runtime/text/words.js";
import type { Compilation } from "../compilation.js";
import { getListItemSchema } from "../responses.js";

/** Whether the manifest key `aggregate` applies to an operation: it must be a read that returns a list. */
export const canAggregate = ({ risk, role, items }: Endpoint): boolean =>
  risk === "read" && (role === "list" || items !== undefined);

/** Gives `where`, `group_by` and `sum` to each of a tool's routes that reads a list. */
export function withAggregation(
  compilation: Compilation,
  tool: ManifestTool,
  routes: Route[],
  path: Path,
): Route[] {
  const { api, endpoints, diagnostics } = compilation;
  const changed = routes.map((route): Route => {
    const endpoint = endpoints.get(route.steps.find(({ id }) => id === MAIN_STEP)?.operation ?? "");
    if (!endpoint || !canAggregate({ ...endpoint, risk: tool.risk === "read" ? "read" : endpoint.risk }))
      return route;
    const item = getListItemSchema(compilation, endpoint);
    const aggregate = defined({
      fields: Object.keys(propertiesIn(item, api.schemas)).join(" ") || undefined,
    });
    return {
      ...route,
      inputs: { ...route.inputs, ...buildInputs(listItemFields(item, api.schemas)) },
      steps: route.steps.map((step) => (step.id === MAIN_STEP ? { ...step, aggregate } : step)),
    };
  });
  const at = [...path, "aggregate"];
  if (changed.every((route, index) => route === routes[index])) {
    const remedy = "If one does, give its `items`, or `risk: read`, under `operations`.";
    diagnostics.error(at, "`aggregate` needs an operation that reads a list.", remedy, "key");
  } else if (tool.result !== undefined) {
    diagnostics.error(at, "`aggregate` does not go with `result`.", "Shape the items with `fields`.", "key");
  }
  return changed;
}

/** A field of an item, as a model would write it, and what it is good for. */
interface ItemField {
  path: string;
  use: "group" | "flag" | "sum" | "date" | "text";
}

const LABEL_KEYS = [
  "name",
  "login",
  "username",
  "title",
  "display_name",
  "displayName",
  "key",
  "slug",
  "email",
];
const CATEGORY =
  /^(state|status|type|kind|category|priority|severity|role|currency|language|country|owner|author|tags?)$/;
const NO_AMOUNT =
  /^(id|ids|number|index|order|position|version|year|code|at|time|date|timestamp|port|created|updated)$/;

/** Lists the fields worth naming to a model. Those of a wrapper such as `attributes` count as the item's own. */
function listItemFields(item: Schema, schemas: Schemas, prefix = ""): ItemField[] {
  return Object.entries(propertiesIn(item, schemas)).flatMap(([key, schema]): ItemField[] => {
    const [path, last] = [prefix + key, words(key).at(-1) ?? ""];
    if (!/^[A-Za-z]\w*$/.test(key) || /^(urls?|uri|href|links?)$/.test(last)) return [];
    const kind = classifySchema(schema, schemas);
    const members = propertiesIn(getElementSchema(schema, schemas), schemas);
    if (prefix === "" && /^(attributes|fields|properties|metadata)$/.test(key) && kind === "object")
      return listItemFields(schema, schemas, `${key}.`);
    // A person's `name` is often empty, and a login never is.
    const label = members.login ? "login" : LABEL_KEYS.find((name) => members[name]);
    if (label) return [{ path: `${path}${kind === "list" ? "[]" : ""}.${label}`, use: "group" }];
    if (Object.keys(members).length > 0 || kind === "object") return [{ path, use: "flag" }];
    const { enum: values, format = "" } = flatten(schema, schemas);
    if (format.startsWith("date")) return [{ path, use: "date" }];
    if (values || CATEGORY.test(last) || (last === "id" && key.length > 2 && !/node/.test(key)))
      return [{ path, use: "group" }];
    if ((kind === "number" && !NO_AMOUNT.test(last)) || /^(amount|price|cost|total|balance)$/.test(last))
      return [{ path, use: "sum" }];
    return [{ path, use: kind === "flag" ? "flag" : "text" }];
  });
}

/** Every description costs tokens in every conversation, so it names only as many fields as fit in this. */
const MAX_DESCRIPTION_LENGTH = 170;
const USUAL_GROUPS =
  /^(\w+\.)?(state|status|type|category|priority|labels|tags|user|author|owner|assignee)\b/;

/** The descriptions name the item's own fields, since a model has often not seen an item yet. */
function buildInputs(fields: ItemField[]): Record<string, Input> {
  const paths = (use: ItemField["use"]): string[] =>
    fields.filter((field) => field.use === use).map(({ path }) => path);
  const describe = (sentence: string, lead: string, names: string[]): string => {
    let text = sentence;
    for (const name of names) {
      const longer = text === sentence ? `${text} ${lead} ${name}` : `${text}, ${name}`;
      if (longer.length <= MAX_DESCRIPTION_LENGTH) text = longer;
    }
    return text;
  };
  const rank = (path: string): number => (USUAL_GROUPS.test(path) ? 0 : /id$/i.test(path) ? 2 : 1);
  const groups = paths("group").sort((a, b) => rank(a) - rank(b));
  const list = groups.find((path) => path.includes("[]"));
  const example = `${groups.find((path) => !path.includes("[]")) ?? "a.b"}=='x' && ${list ? `contains(${list},'y')` : "n>5"}`;
  const others = [
    ...paths("date")
      .sort((a, b) => Number(/creat/.test(b)) - Number(/creat/.test(a)))
      .slice(0, 3),
    ...paths("flag"),
    ...paths("text"),
  ];
  const names: Schema = { type: ["array", "string"], items: { type: "string" } };
  return {
    where: {
      schema: { type: "string" },
      description: describe(`Filters all pages: JMESPath on an item, as ${example}.`, "Also", others),
    },
    group_by: { schema: names, description: describe("Counts all pages by these fields.", "E.g.", groups) },
    sum: { schema: names, description: describe("Totals these fields.", "E.g.", paths("sum").slice(0, 6)) },
  };
}
