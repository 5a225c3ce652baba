import type { Compiled } from "../../compile/compiled.js";
import { getSuccessSchema } from "../../infer/responses/success.js";
import { prose } from "../../openapi/prose.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { listTypes, type Schema } from "../../runtime/plan/schema.js";
import type { Input } from "../../runtime/plan/tool.js";
import { createUniqueNamer } from "../names.js";
import type { HandlerSite } from "./locate.js";
import { type Member, objectType, SchemaTypes, unionType } from "./schema-types.js";

/** The names that the generated file, or the types in it, already use. */
const TAKEN = ["Api", "Context", "HandlerContext", "Array", "Promise", "Record"];
const ANY_ID = "string | number";
const MAX_ABOUT = 160;

/** The source of `src/handler-types.ts`'s types: each handler's inputs, the API's client, and its schemas. */
export function printHandlerTypes(
  { api, plan }: Compiled,
  handlers: HandlerSite[],
): { name: string; type: string }[] {
  const freeName = createUniqueNamer([...TAKEN, ...handlers.map(({ inputsType }) => inputsType)]);
  const requests = new SchemaTypes(plan.schemas, "request", freeName);
  const responses = new SchemaTypes(api.schemas, "response", freeName);
  const operations = new Map(api.operations.map((operation) => [operation.id, operation]));

  const findResponseSchema = (id: string): Schema => {
    const operation = operations.get(id);
    return (operation && getSuccessSchema(operation)) ?? {};
  };
  const isList = (schema: Schema): boolean => listTypes(schema, plan.schemas).includes("array");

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
  const client = { name: "Api", type: objectType(plan.endpoints.map(clientMember)) };
  return [...inputs, client, ...responses.declarations(), ...requests.declarations()];
}
