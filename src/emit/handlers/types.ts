import type { Compiled } from "../../compile/compiled.js";
import { getSuccessSchema } from "../../infer/responses/success.js";
import { prose } from "../../openapi/prose.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { OperationRegistry } from "../../runtime/plan/operation-registry.js";
import { listTypes, type Schema } from "../../runtime/plan/schema.js";
import type { Input } from "../../runtime/plan/tool.js";
import { createUniqueNamer } from "../names.js";
import type { HandlerSite } from "./locate.js";
import { type Member, objectType, SchemaTypes, unionType } from "./schema-types.js";
import { createMentionTest, keepReachable, type TypeDeclaration } from "./used-types.js";

const OTHERS = "OtherOperations";
/** The names that the generated file, or the types in it, already use. */
const TAKEN = [
  "Api",
  "Context",
  "HandlerContext",
  "Array",
  "Promise",
  "Record",
  OTHERS,
  "RunIntentgenGenerateForTypes",
];
const ANY_ID = "string | number";
const MAX_ABOUT = 160;
const MAX_LINE = 104;

/**
 * The view for `src/handler-types.ts`: each handler's inputs, the API's client, and its schemas. Only the
 * operations and schemas that `userCode` mentions get types. Without `userCode`, all of them do.
 */
export function printHandlerTypes(
  { api, plan }: Compiled,
  handlers: HandlerSite[],
  userCode?: string,
): { types: TypeDeclaration[]; otherOperations: string[][] } {
  const registry = new OperationRegistry({ endpoints: plan.endpoints, schemas: plan.schemas });
  if (plan.catalog) registry.add(plan.catalog);
  const freeName = createUniqueNamer([...TAKEN, ...handlers.map(({ inputsType }) => inputsType)]);
  const requests = new SchemaTypes(registry.schemas, "request", freeName);
  const responses = new SchemaTypes(api.schemas, "response", freeName);
  const byId = new Map(api.operations.map((operation) => [operation.id, operation]));

  const findResponseSchema = (id: string): Schema => {
    const operation = byId.get(id);
    return (operation && getSuccessSchema(operation)) ?? {};
  };
  const isList = (schema: Schema): boolean => listTypes(schema, registry.schemas).includes("array");

  const inputMember = ([name, input]: [string, Input]): Member => {
    const { schema = { type: "string" }, entity, date } = input;
    const required = input.required || input.default !== undefined;
    if (date) return { name, required, type: "string", about: "An ISO 8601 date and time." };
    const type = requests.print(schema);
    if (!entity) return { name, required, type, about: input.description ?? schema.description };
    const about = `By ID, also where the model gave the ${entity}'s name.`;
    return { name, required, type: type.replace("unknown", ANY_ID), about };
  };

  const fieldMember = ([name, { schema, required, entity, date }]: [string, Field]): Member => {
    const id = entity && (isList(schema) ? `Array<${ANY_ID}>` : ANY_ID);
    const type = id || unionType([requests.print(schema), ...(date ? ["string"] : [])]);
    return { name, required, type, about: prose(schema.description ?? "", MAX_ABOUT) };
  };

  const clientMember = ({ id, method, path, summary, fields }: Endpoint): Member => {
    const members = Object.entries(fields).map(fieldMember);
    const values = `values${members.some(({ required }) => required) ? "" : "?"}: ${objectType(members)}`;
    const type = `(${values}) => Promise<${responses.print(findResponseSchema(id))}>`;
    return { name: id, required: true, type, about: `${method} ${path}: ${summary}` };
  };

  const inputs = handlers.map(({ inputsType, users }) => ({
    name: inputsType,
    type: unionType(users.map(({ route }) => objectType(Object.entries(route.inputs).map(inputMember)))),
  }));
  // All operations are printed, so that a type's name does not depend on which of them the code uses.
  const operations = api.operations.flatMap(({ id }) => registry.find(id) ?? []).map(clientMember);
  const isMentioned = userCode === undefined ? () => true : createMentionTest(userCode);
  const used = operations.filter(({ name }) => isMentioned(name));
  const others = operations.filter(({ name }) => !isMentioned(name)).map(({ name }) => name);
  const parts = [...(used.length > 0 ? [objectType(used)] : []), ...(others.length > 0 ? [OTHERS] : [])];
  const roots = [...inputs, { name: "Api", type: parts.join(" & ") || objectType([]) }];
  const types = keepReachable(
    [...roots, ...responses.declarations(), ...requests.declarations()],
    (name) => isMentioned(name) || roots.some((root) => root.name === name),
  );
  return { types, otherOperations: fillLines(others) };
}

function fillLines(names: string[]): string[][] {
  const lines: string[][] = [];
  for (const name of names) {
    const last = lines.at(-1);
    if (last && [...last, name].join('" | "').length <= MAX_LINE) last.push(name);
    else lines.push([name]);
  }
  return lines;
}
