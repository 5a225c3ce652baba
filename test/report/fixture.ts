import { compile } from "../../src/compile/compile.js";
import { parseManifest } from "../../src/manifest/read.js";
import { readApi } from "../../src/openapi/read.js";

const object = (properties, required?: string[]) => ({ type: "object", properties, required });
const json = (schema) => ({ content: { "application/json": { schema } } });
const answer = (schema) => ({ 200: { description: "OK", ...json(schema) } });
const id = (name: string) => ({ name, in: "path", required: true, schema: { type: "integer" } });
const book = { $ref: "#/components/schemas/Book" };
const done = { 204: { description: "Done" } };

/** A small valid spec. Each call makes a new one, for a test to change. */
export const librarySpec = () => ({
  openapi: "3.1.0",
  info: { title: "Library", version: "1" },
  servers: [{ url: "http://127.0.0.1:9" }],
  paths: {
    "/books": {
      get: {
        operationId: "listBooks",
        parameters: [
          { name: "q", in: "query", schema: { type: "string" } },
          { name: "limit", in: "query", schema: { type: "integer", maximum: 100 } },
          { name: "state", in: "query", schema: { type: "string", enum: ["in", "out", "lost"] } },
        ],
        responses: answer({ type: "array", items: book }),
      },
      post: {
        operationId: "createBook",
        requestBody: {
          required: true,
          ...json(
            object({ title: { type: "string" }, series: { $ref: "#/components/schemas/Series" } }, ["title"]),
          ),
        },
        responses: answer(book),
      },
    },
    "/books/{book_id}": {
      get: { operationId: "getBook", parameters: [id("book_id")], responses: answer(book) },
      patch: {
        operationId: "updateBook",
        parameters: [id("book_id")],
        requestBody: json(object({ title: { type: ["string", "null"] } })),
        responses: answer(book),
      },
      delete: { operationId: "deleteBook", parameters: [id("book_id")], responses: done },
    },
    "/books/{book_id}/reviews": {
      get: {
        operationId: "listReviews",
        parameters: [id("book_id")],
        responses: answer({
          type: "array",
          items: object({ id: { type: "integer" }, text: { type: "string" } }),
        }),
      },
    },
  },
  components: {
    schemas: {
      Book: object({ id: { type: "integer" }, title: { type: "string" } }),
      Series: object({ name: { type: "string" }, parent: { $ref: "#/components/schemas/Series" } }),
    },
  },
});

/** A manifest for it that draws no advice. */
export const libraryManifest = () => ({
  version: 1,
  name: "library",
  spec: "openapi.json",
  tools: {
    find_books: { usecase: "Find books by title.", operation: "listBooks" },
    get_book: {
      usecase: "See one book with its reviews.",
      operation: "getBook",
      include: { reviews: "listReviews" },
    },
    save_book: {
      usecase: "Add a book, or change its title.",
      actions: { add: "createBook", change: "updateBook" },
    },
  },
  catalog: true,
});

/** The library's spec and manifest after `change` has edited them. */
export function library(change: (spec, manifest) => unknown = () => {}) {
  const [spec, manifest] = [librarySpec(), libraryManifest()];
  change(spec, manifest);
  return {
    "openapi.json": JSON.stringify(spec, null, 2),
    "intentgen.yaml": JSON.stringify(manifest, null, 2),
  };
}

export function compiled(files: ReturnType<typeof library>) {
  const { api } = readApi(JSON.parse(files["openapi.json"]), "openapi.json");
  const source = parseManifest(files["intentgen.yaml"], "intentgen.yaml");
  return { api, source, ...compile(api, source) };
}
