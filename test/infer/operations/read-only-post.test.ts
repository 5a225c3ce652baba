import { expect, it } from "vitest";
import { inferOperations } from "../../../src/infer/operations/operation-info.js";
import { isReadOnlyPost } from "../../../src/infer/operations/read-only-post.js";
import { readApi } from "../../../src/openapi/read.js";

function judge(path, operation) {
  const paths = { [path]: { post: { responses: { 200: { description: "ok" } }, ...operation } } };
  const { api } = readApi({ openapi: "3.0.3", info: { title: "T", version: "1" }, paths }, "openapi.yaml");
  return isReadOnlyPost(inferOperations(api)[0]);
}

it.each([
  ["/tickets/search", {}],
  ["/tickets/by-ids", { operationId: "getTicketsByIds" }],
  ["/markdown", { summary: "Render a document as HTML" }],
  ["/names/validate", { summary: "Validate a name" }],
  ["/#X-Amz-Target=Db.DescribeTable", { operationId: "DescribeTable" }],
])("POST %s only reads", (path, operation) => {
  expect(judge(path, operation)).toBe(true);
});

it.each([
  ["/tickets", { operationId: "createTicket" }],
  ["/searches", { summary: "Save a search" }],
  ["/tickets/search", { responses: { 201: { description: "made" } } }],
  ["/user", { operationId: "getOrCreateUser" }],
  ["/text", { summary: "Find and replace text" }],
  ["/messages/1/read", { summary: "Read a message" }],
  ["/oauth", { summary: "Get an access token" }],
  ["/sql/query", { summary: "Query with a SQL statement" }],
  ["/calculations", { summary: "Calculates tax" }],
  ["/quote", { operationId: "getQuote", description: "Prices a cart. A quote will be created." }],
  ["/list", { operationId: "list", description: "Adds a list." }],
])("POST %s %j may write", (path, operation) => {
  expect(judge(path, operation)).toBe(false);
});
