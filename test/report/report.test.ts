import { encode } from "gpt-tokenizer/encoding/o200k_base";
import { describe, expect, it, onTestFinished } from "vitest";
import { jsonReport } from "../../src/report/json.js";
import { findLeads } from "../../src/report/leads.js";
import { reportTable } from "../../src/report/table.js";
import { removeFolder, runCli, workspace } from "../support/generated.js";
import { startRuntime } from "../support/runtime.js";
import { compiled, library } from "./fixture.js";

type Change = Parameters<typeof library>[0];

const top = (keys: object) => (_, manifest) => Object.assign(manifest, keys);
const done = { 200: { description: "OK" } };

/** The requests that each operation's call makes, confirmed where it asks. */
async function requestsOfCalls(change: Change) {
  const files = library(change);
  const { operations } = await jsonReport(compiled(files));
  const answer = ({ path }) => (path === "/books" ? [{ id: 7, title: "Emma" }] : { id: 7 });
  const { api, follow } = await startRuntime({
    spec: files["openapi.json"],
    manifest: JSON.parse(files["intentgen.yaml"]),
    answer,
  });
  const requests: Record<string, { tool: string; routes: string[]; body: unknown }> = {};
  for (const { id, call } of operations) {
    if (!call) continue;
    const result = await follow(call);
    const confirmation = result.next?.find((hint) => hint.arguments.confirm);
    expect(confirmation ? await follow(confirmation) : result).not.toHaveProperty("isError");
    const received = api.requests.splice(0);
    requests[id] = {
      tool: call.tool,
      routes: received.map(({ route }) => route),
      body: received.at(-1)?.body,
    };
  }
  return requests;
}

const through = (tool: string, route: string) => ({ tool, routes: expect.arrayContaining([route]) });

describe("each operation's call", () => {
  it("arrives through a tool, a part, an action or the catalog", async () => {
    expect(await requestsOfCalls(top({ entities: { book: { search: "listBooks" } } }))).toMatchObject({
      listBooks: through("find_books", "GET /books"),
      createBook: through("save_book", "POST /books"),
      getBook: { tool: "get_book", routes: ["GET /books/1"] },
      updateBook: through("save_book", "PATCH /books/1"),
      listReviews: through("get_book", "GET /books/1/reviews"),
      deleteBook: through("run_destructive_operation", "DELETE /books/1"),
    });
  });

  it("arrives through a lookup, and through the steps of a workflow", async () => {
    const tools = {
      find: { usecase: "Find books.", lookup: ["getBook", "listBooks"] },
      purge: {
        usecase: "Read a book's reviews, and maybe drop it.",
        inputs: { book: { entity: "book", required: true }, drop: { type: "boolean" } },
        examples: [{ book: "Persuasion" }],
        steps: [
          { id: "reviews", operation: "listReviews", with: { book_id: "${{ inputs.book }}" } },
          {
            id: "drop",
            if: "${{ inputs.drop }}",
            operation: "deleteBook",
            with: { book_id: "${{ inputs.book }}" },
          },
        ],
      },
    };
    expect(
      await requestsOfCalls(top({ tools, catalog: false, entities: { book: { search: "listBooks" } } })),
    ).toMatchObject({
      listBooks: through("find", "GET /books"),
      getBook: through("find", "GET /books/1"),
      listReviews: through("purge", "GET /books/1/reviews"),
      deleteBook: through("purge", "DELETE /books/1"),
    });
  });

  it("keeps off another operation's path, and gives a body one of the sets it needs", async () => {
    const parameters = [
      { name: "name", in: "path", required: true, schema: { type: "string", example: "me" } },
    ];
    const oneOf = ["email", "phone"].map((name) => ({
      properties: { [name]: { type: "string" } },
      required: [name],
    }));
    const requestBody = { required: true, content: { "application/json": { schema: { oneOf } } } };
    const requests = await requestsOfCalls(({ paths }) => {
      paths["/readers/me"] = { get: { operationId: "getMe", responses: done } };
      paths["/readers/{name}"] = { get: { operationId: "getReader", parameters, responses: done } };
      paths["/readers"] = { post: { operationId: "createReader", requestBody, responses: done } };
    });
    expect(requests.getReader.routes).toEqual(["GET /readers/example"]);
    expect(requests.createReader.body).toEqual({ email: "ada@example.com" });
  });
});

it("gives a date to an argument that only its description shows to be one", async () => {
  const since = { name: "min_timestamp", in: "query", required: true, schema: { type: "string" } };
  const parameters = [{ ...since, description: "In ISO 8601 format: `YYYY-MM-DDTHH:MM:SSZ`." }];
  const { listLoans } = await requestsOfCalls(({ paths }) => {
    paths["/loans"] = { get: { operationId: "listLoans", parameters, responses: done } };
  });
  expect(listLoans.routes).toEqual(["GET /loans"]);
});

it("--json has the documented shape, and counts the tool list and the instructions", async () => {
  const files = library(top({ instructions: "Books have reviews.", exclude: ["deleteBook"] }));
  const cwd = workspace(files);
  onTestFinished(() => removeFolder(cwd));
  const report = JSON.parse((await runCli(["report", "--json"], { cwd })).stdout);
  const definitions = compiled(files).plan.tools.map(({ definition }) => definition);
  expect(Object.keys(report)).toEqual(["tokens", "tools", "operations"]);
  expect(report.tokens).toBe(
    encode(JSON.stringify(definitions)).length + encode("Books have reviews.").length,
  );
  expect(report.tools[0]).toEqual({
    name: "find_books",
    risk: "read",
    tokens: encode(JSON.stringify(definitions[0])).length,
    operations: ["listBooks"],
  });
  expect(report.operations).toEqual(
    expect.arrayContaining([
      { id: "listBooks", method: "GET", path: "/books", call: { tool: "find_books", arguments: {} } },
      { id: "deleteBook", method: "DELETE", path: "/books/{book_id}", excluded: "named in exclude" },
    ]),
  );
});

it("the table shows risks, both costs and what is uncovered", async () => {
  const table = await reportTable(compiled(library(top({ catalog: false }))));
  expect(table).toMatch(/^save_book +write +\d+ +2 +createBook, updateBook$/m);
  expect(table).toMatch(
    /^This server +3 tools +\d+ tokens.*\nOne tool for each endpoint +6 tools +\d+ tokens$/m,
  );
  expect(table).toContain("5 of 6 operations (83%); 5 in listed tools, 1 uncovered.\nUncovered: deleteBook.");
});

it("leads come from the manifest, the spec's links and the catalog", () => {
  const next = [{ tool: "find_books", why: "Its neighbours." }];
  const leads = findLeads(compiled(library((_, { tools }) => Object.assign(tools.get_book, { next }))).plan);
  expect(leads).toEqual(
    expect.arrayContaining([
      { from: "get_book", to: "find_books", why: "Its neighbours.", isDeclared: true },
      { from: "find_books", to: "get_book", why: expect.any(String) },
      { from: "search_operations", to: "run_destructive_operation", why: expect.any(String) },
    ]),
  );
});
