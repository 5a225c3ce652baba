import { inferEndpoints } from "../../src/infer/endpoints.js";
import { readApi } from "../../src/openapi/read.js";
import type { Endpoint } from "../../src/runtime/plan/endpoint.js";

export const text = { type: "string" };
export const integer = { type: "integer" };
export const flag = { type: "boolean" };
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const list = (items: object) => ({ type: "array", items });
export const object = (properties: object, required?: string[]) => ({ type: "object", properties, required });

const json = (schema: object) => ({ content: { "application/json": { schema } } });

export interface Sketch {
  id?: string;
  summary?: string;
  /** A name that ends in `!` is required. */
  query?: Record<string, object>;
  body?: object;
  answer?: object;
  status?: number;
  /** Further keys of the response, and of the operation. */
  response?: object;
  more?: object;
}

/** A spec from operations written as `"GET /pets": { … }`. Path parameters are text. */
export function specOf(operations: Record<string, Sketch>, schemas: object = {}) {
  const paths: Record<string, object> = {};
  for (const [route, sketch] of Object.entries(operations)) {
    const [method = "", path = ""] = route.split(" ");
    const inPath = [...path.matchAll(/\{(.+?)\}/g)].map(([, name]) => ({
      name,
      in: "path",
      required: true,
      schema: text,
    }));
    const inQuery = Object.entries(sketch.query ?? {}).map(([name, schema]) => ({
      name: name.replace(/!$/, ""),
      in: "query",
      required: name.endsWith("!"),
      schema,
    }));
    const response = { description: "OK", ...(sketch.answer && json(sketch.answer)), ...sketch.response };
    const operation = {
      operationId: sketch.id,
      summary: sketch.summary,
      parameters: [...inPath, ...inQuery],
      requestBody: sketch.body && { required: true, ...json(sketch.body) },
      responses: { [sketch.status ?? 200]: response },
      ...sketch.more,
    };
    paths[path] = { ...paths[path], [method.toLowerCase()]: operation };
  }
  const document = {
    openapi: "3.0.3",
    info: { title: "Test", version: "1" },
    paths,
    components: { schemas },
  };
  return JSON.parse(JSON.stringify(document));
}

export const apiOf = (operations: Record<string, Sketch>, schemas?: object) =>
  readApi(specOf(operations, schemas), "test.json").api;

const routeOf = ({ method, path }: Endpoint) => `${method} ${path}`;

/** The endpoints by route. */
export const endpointsOf = (operations: Record<string, Sketch>, schemas?: object) =>
  Object.fromEntries(
    inferEndpoints(apiOf(operations, schemas)).map((endpoint) => [routeOf(endpoint), endpoint]),
  );

export const endpointOf = (route: string, sketch: Sketch = {}, schemas?: object) =>
  Object.values(endpointsOf({ [route]: sketch }, schemas))[0] as Endpoint;
