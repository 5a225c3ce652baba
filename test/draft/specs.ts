import { compile } from "../../src/compile/compile.js";
import { type DraftOptions, draftManifest } from "../../src/draft/draft.js";
import { parseManifest } from "../../src/manifest/read.js";
import { readApi } from "../../src/openapi/read.js";
import { findReach } from "../../src/report/reach.js";

type Schemas = Record<string, object>;

export const text = { type: "string" };
export const object = (properties: Schemas, required?: string[]) => ({
  type: "object",
  properties,
  required,
});
export const listOf = (items: object) => ({ type: "array", items });
const json = (schema: object) => ({ content: { "application/json": { schema } } });

interface Details {
  query?: Schemas;
  needs?: Schemas;
  body?: object;
  answer?: object;
  [key: string]: unknown;
}

/** Operations by "METHOD /path". `query` and `needs` are the optional and the required query parameters. */
export type Operations = Record<string, Details>;

export function specOf(operations: Operations, rest: object = {}) {
  const paths = {};
  for (const [route, { query = {}, needs = {}, body, answer, parameters = [], ...more }] of Object.entries(
    operations,
  )) {
    const [method, path] = route.split(" ");
    const inPath = [...path.matchAll(/\{(.*?)\}/g)].map(([, name]) => ({
      name,
      in: "path",
      required: true,
      schema: text,
    }));
    const inQuery = Object.entries({ ...query, ...needs }).map(([name, schema]) => ({
      name,
      in: "query",
      required: name in needs,
      schema,
    }));
    paths[path] = {
      ...paths[path],
      [method.toLowerCase()]: {
        parameters: [...inPath, ...inQuery, ...(parameters as object[])],
        ...(body && { requestBody: { required: true, ...json(body) } }),
        responses: { 200: { description: "OK", ...(answer && json(answer)) } },
        ...more,
      },
    };
  }
  return {
    openapi: "3.0.3",
    info: { title: "Lending Library API", version: "1" },
    servers: [{ url: "http://127.0.0.1:9" }],
    paths,
    ...rest,
  };
}

/** The usual five operations on a thing, with no IDs or summaries. Creating and updating take different fields. */
export function crud(noun: string, under = "", tag = noun): Operations {
  const [all, one] = [`${under}/${noun}s`, `${under}/${noun}s/{${noun}_id}`];
  const answer = object({ id: text, name: text });
  const tags = [tag];
  return {
    [`GET ${all}`]: { tags, query: { q: text }, answer: listOf(answer) },
    [`POST ${all}`]: { tags, body: object({ name: text, code: text }, ["name"]), answer },
    [`GET ${one}`]: { tags, answer },
    [`PATCH ${one}`]: { tags, body: object({ name: text, notes: text }), answer },
    [`DELETE ${one}`]: { tags },
  };
}

const MINOR_NOUNS = "badge banner desk lamp locker poster printer trolley window".split(" ");

/** Too large to list whole. Books, on which most of it depends, come last. */
export const LIBRARY: Operations = Object.assign(
  {},
  ...MINOR_NOUNS.map((noun) => crud(noun)),
  ...["review", "loan", "reservation"].map((noun) => crud(noun, "/books/{book_id}", "book")),
  crud("book"),
  { "POST /books/{book_id}/archive": { tags: ["book"] }, "GET /sessions/revoke": { tags: ["session"] } },
);

/** Drafts a manifest for a spec and compiles it. */
export async function drafted(spec: object, options: Partial<DraftOptions> = {}) {
  const { api } = readApi(spec, "openapi.yaml");
  const yaml = await draftManifest(api, { spec: "openapi.yaml", ...options });
  const source = parseManifest(yaml, "intentgen.yaml");
  const compiled = compile(api, source);
  const reach = findReach({ api, ...compiled });
  const idsThatAre = (...kinds: string[]) =>
    [...reach].filter(([, { kind }]) => kinds.includes(kind)).map(([id]) => id);
  return {
    api,
    yaml,
    source,
    manifest: source.manifest,
    tools: source.manifest.tools ?? {},
    reach,
    idsThatAre,
    ...compiled,
  };
}

/** The operations that the draft of a spec has in listed tools. */
export const listedIn = async (operations: Operations, options: Partial<DraftOptions> = {}, rest?: object) =>
  (await drafted(specOf(operations, rest), options)).idsThatAre("listed");
