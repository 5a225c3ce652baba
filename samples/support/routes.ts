import { readFile } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import { Ajv, type SchemaObject, type ValidateFunction } from "ajv";
import { load } from "js-yaml";
import { ApiError, type Call, type Handler, type Handlers, Reply } from "./handler.js";

interface Parameter {
  $ref?: string;
  name: string;
  in: string;
  required?: boolean;
  schema: SchemaObject;
}

interface Operation {
  operationId: string;
  parameters?: Parameter[];
  requestBody?: { content: { "application/json": { schema: SchemaObject } } };
  responses: Record<string, unknown>;
}

interface Spec {
  paths: Record<string, Record<string, Operation> & { parameters?: Parameter[] }>;
  components: { parameters?: Record<string, Parameter> };
}

interface Route {
  method: string;
  pattern: RegExp;
  status: number;
  schema: SchemaObject;
  handler: Handler;
}

/** Pairs each operation of a spec with its handler, and returns the function that answers a request. */
export async function readRoutes(
  file: URL,
  handlers: Handlers,
): Promise<(request: IncomingMessage, body: string) => Reply> {
  const routes = routesOf(load(await readFile(file, "utf8")) as Spec, handlers);
  const ajv = new Ajv({
    strict: false,
    validateSchema: false,
    validateFormats: false,
    coerceTypes: true,
    useDefaults: true,
  });

  return ({ method, url: target = "/", headers }, body) => {
    const url = new URL(target, `http://${headers.host}`);
    const route = routes.find((one) => one.method === method && one.pattern.test(url.pathname));
    if (!route) throw new ApiError(404, "no_route", `There is no ${method} ${url.pathname}.`);
    const path = { ...route.pattern.exec(url.pathname)?.groups };
    const call = { path, query: Object.fromEntries(url.searchParams), body: parseBody(body), headers, url };
    check(call, ajv.compile(route.schema));
    const answer = route.handler(call);
    const reply = answer instanceof Reply ? answer : new Reply(answer);
    return new Reply(route.status === 204 ? undefined : reply.body, reply.headers, route.status);
  };
}

function routesOf(spec: Spec, handlers: Handlers): Route[] {
  return Object.entries(spec.paths).flatMap(([path, { parameters = [], ...operations }]) =>
    Object.entries<Operation>(operations).map(([method, operation]) => {
      const handler = handlers[operation.operationId];
      if (!handler) throw new Error(`${operation.operationId} has no handler.`);
      return {
        method: method.toUpperCase(),
        pattern: new RegExp(`^${path.replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}$`),
        status: Number(Object.keys(operation.responses)[0]),
        schema: callSchema(spec, [...parameters, ...(operation.parameters ?? [])], operation),
        handler,
      };
    }),
  );
}

/** One schema for a whole `Call`. It carries `components`, so that the spec's `$ref`s resolve. */
function callSchema({ components }: Spec, listed: Parameter[], { requestBody }: Operation): SchemaObject {
  const parameters = listed.map((one) => components.parameters?.[one.$ref?.split("/").at(-1) ?? ""] ?? one);
  const place = (name: string): SchemaObject => {
    const own = parameters.filter((parameter) => parameter.in === name);
    return {
      properties: Object.fromEntries(own.map((parameter) => [parameter.name, parameter.schema])),
      required: own.filter((parameter) => parameter.required).map((parameter) => parameter.name),
      additionalProperties: false,
    };
  };
  const body = requestBody?.content["application/json"].schema ?? {};
  return { components, properties: { path: place("path"), query: place("query"), body } };
}

function parseBody(text: string): Call["body"] {
  try {
    return JSON.parse(text || "{}");
  } catch {
    throw new ApiError(400, "invalid_json", "The body is not JSON.");
  }
}

function check(call: Call, validate: ValidateFunction): void {
  const [error] = validate(call) ? [] : (validate.errors ?? []);
  if (!error) return;
  if (error.instancePath.startsWith("/path")) {
    throw new ApiError(404, "not_found", `Nothing is at ${call.url.pathname}.`);
  }
  const place = error.instancePath.slice(1).replaceAll("/", ".");
  throw new ApiError(422, "invalid_request", `${place} ${error.message}.`);
}
