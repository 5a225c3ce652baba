import { expect, it } from "vitest";
import { endpointsOf, integer, list, object, ref, type Sketch, text } from "../spec.js";

const row = (names: string) =>
  object({ id: integer, ...Object.fromEntries(names.split(" ").map((name) => [name, text])) });
const page = (item: object, key = "results"): Sketch => ({
  query: { page: integer },
  answer: object({ page: integer, [key]: list(item) }),
});

const SCHEMAS = {
  Author: row("name born country"),
  Refund: row("title isbn blurb"),
};
const LIBRARY = {
  "GET /book/{book_id}": { answer: row("title isbn blurb pages") },
  "GET /author/{author_id}": { answer: ref("Author") },
  "GET /shelves/{id}": {},
};

it.each<[string, Sketch, string]>([
  ["GET /book/popular", page(row("title")), "book"],
  ["GET /book/on_loan", page(row("title isbn")), "book"],
  ["GET /book/latest", { answer: row("title isbn blurb") }, "book"],
  ["GET /book/{book_id}/similar", page(row("title")), "book"],
  ["GET /book/{book_id}/byline", page(row("name born country position")), "author"],
  ["GET /shelves/trending", { query: { page: integer } }, "shelf"],
  ["GET /search/writers", page(ref("Author")), "author"],
  ["GET /search", page(row("title isbn blurb")), "book"],
  ["GET /search", page(row("score snippet")), "result"],
  ["GET /genre/book/list", page(row("name"), "genres"), "genre"],
])("names the resource of %s by its schema and the path of its ID", (route, sketch, resource) => {
  expect(endpointsOf({ ...LIBRARY, [route]: sketch }, SCHEMAS)[route]?.resource).toBe(resource);
});

it.each<[string, Sketch, string]>([
  ["GET /book/{book_id}/refunds", page(ref("Refund")), "refund"],
  ["GET /book/{book_id}/history", page(row("book_id title isbn blurb")), "history"],
  ["GET /book/top", page(row("score week")), "top"],
])("does not take the rows of %s for a resource that they only resemble", (route, sketch, resource) => {
  expect(endpointsOf({ ...LIBRARY, [route]: sketch }, SCHEMAS)[route]?.resource).toBe(resource);
});
