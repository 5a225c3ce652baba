import { describe, expect, it } from "vitest";
import { endpointOf, endpointsOf, flag, integer, list, object, type Sketch, text } from "../spec.js";

const pets = list(object({ id: text, name: text }));

describe("where the list is", () => {
  it.each<[string, string, object, string[] | undefined]>([
    ["the answer", "GET /pets", pets, []],
    ["a usual key", "GET /pets", object({ data: pets, included: pets, errors: list(text) }), ["data"]],
    ["the path's noun", "GET /pets", object({ owners: pets, pets }), ["pets"]],
    ["a key that starts like a flag", "GET /search", object({ issues: pets, isLast: flag }), ["issues"]],
    ["a key that is elsewhere a note", "GET /links", object({ links: pets, total: integer }), ["links"]],
    ["two levels down", "GET /pets", object({ _embedded: object({ pets }) }), ["_embedded", "pets"]],
    ["a singular path", "GET /history", object({ entries: pets, total: integer }), ["entries"]],
    ["not in a thing that has lists", "GET /owners/{id}", object({ id: text, pets }), undefined],
    ["not in a thing that has items", "GET /orders/{id}", object({ id: text, items: pets }), undefined],
    ["not deep in a thing", "GET /pets/{id}", object({ spec: object({ toys: pets }) }), undefined],
    ["not among equals", "GET /search", object({ cats: pets, dogs: pets }), undefined],
  ])("%s", (_, route, answer, items) => expect(endpointOf(route, { answer }).items).toEqual(items));

  it("is read from the example where there is no schema", () => {
    const response = { content: { "application/json": { example: { ok: true, pets: [{ id: 1 }] } } } };
    expect(endpointOf("GET /pets", { response }).items).toEqual(["pets"]);
  });
});

describe("paging", () => {
  it.each<[string, Sketch, object | undefined]>([
    [
      "page numbers",
      {
        query: { page: integer, per_page: integer },
        answer: object({ data: pets, meta: object({ total: integer }) }),
      },
      { style: "page", argument: "page", size: "per_page", total: ["meta", "total"] },
    ],
    [
      "bracketed names",
      { query: { "page[number]": integer, "page[size]": integer }, answer: pets },
      { style: "page", argument: "page_number", size: "page_size" },
    ],
    [
      "offsets",
      { query: { $skip: integer, $top: integer }, answer: object({ value: pets, "@odata.count": integer }) },
      { style: "offset", argument: "skip", size: "top", total: ["@odata.count"] },
    ],
    [
      "a count that is the total",
      {
        query: { offset: integer },
        answer: object({ count: integer, next: text, previous: text, results: pets }),
      },
      { style: "offset", argument: "offset", next: ["next"], total: ["count"] },
    ],
    [
      "a count that is not",
      { query: { offset: integer }, answer: object({ count: integer, results: pets }) },
      { style: "offset", argument: "offset" },
    ],
    [
      "tokens",
      { query: { pageToken: text, maxResults: integer }, answer: object({ pets, nextPageToken: text }) },
      { style: "cursor", argument: "pageToken", size: "maxResults", next: ["nextPageToken"] },
    ],
    [
      "a cursor before page numbers",
      {
        query: { page: integer, cursor: text },
        answer: object({ pets, meta: object({ next_cursor: text }) }),
      },
      { style: "cursor", argument: "cursor", next: ["meta", "next_cursor"] },
    ],
    [
      "a cursor called page",
      {
        query: { page: { ...text, description: "A cursor." } },
        answer: object({ data: pets, next_page: text }),
      },
      { style: "cursor", argument: "page", next: ["next_page"] },
    ],
    [
      "the last ID",
      { query: { starting_after: text, limit: integer }, answer: object({ data: pets, has_more: flag }) },
      { style: "lastId", argument: "starting_after", size: "limit", more: ["has_more"] },
    ],
    ["a Link header", { answer: pets, response: { headers: { Link: { schema: text } } } }, { style: "link" }],
    [
      "a next URL",
      { answer: object({ pets, _links: object({ next: object({ href: text }) }) }) },
      { style: "link", next: ["_links", "next", "href"] },
    ],
    ["no date as an ID", { query: { after: { ...text, format: "date" } }, answer: pets }, undefined],
    ["no time as an offset", { query: { start: integer }, answer: pets }, undefined],
    [
      "the next cursor, not this one",
      { query: { cursor: text }, answer: object({ pets, cursor: text, next_cursor: text }) },
      { style: "cursor", argument: "cursor", next: ["next_cursor"] },
    ],
    ["a limit alone", { query: { limit: integer }, answer: pets }, { style: "single", size: "limit" }],
    ["no size that may be a filter", { query: { size: integer }, answer: pets }, undefined],
    [
      "members of an object",
      { query: { page: object({ number: integer, size: integer }) }, answer: pets },
      { style: "page", argument: "page.number", size: "page.size" },
    ],
    ["no members of a filter", { query: { book: object({ page: integer }) }, answer: pets }, undefined],
  ])("%s", (_, sketch, paging) => expect(endpointOf("GET /pets", sketch).paging).toEqual(paging));

  it.each<[object, number | undefined]>([
    [{ description: "Zero-based page index (0..N)" }, 0],
    [{ description: "The page, starting at 0.", default: 1 }, 0],
    [{ description: "The first page is page 0." }, 0],
    [{ description: "page number of results to return (1-based)" }, 1],
    [{ description: "Defaults to 10 items a page." }, undefined],
    [{ default: 0 }, 0],
    [{ minimum: 1 }, 1],
    [{ minimum: 0 }, undefined],
  ])("reads where pages start from %j", (keywords, first) => {
    const { paging } = endpointOf("GET /pets", {
      query: { page: { ...integer, ...keywords } },
      answer: pets,
    });
    expect([paging?.style, paging?.first]).toEqual(["page", first]);
  });

  it("learns where pages start from the API's other lists", () => {
    const endpoints = endpointsOf({
      "GET /pets": { query: { page: { ...integer, default: 0 } }, answer: pets },
      "GET /toys": { query: { page: integer }, answer: pets },
    });
    expect(endpoints["GET /toys"]?.paging?.first).toBe(0);
  });

  it("may be in the body", () => {
    const sketch = {
      body: object({ start_cursor: text, page_size: integer }),
      answer: object({ results: pets, next_cursor: text, has_more: flag }),
    };
    expect(endpointOf("POST /pets/query", sketch).paging).toEqual({
      style: "cursor",
      argument: "start_cursor",
      size: "page_size",
      next: ["next_cursor"],
      more: ["has_more"],
    });
  });

  it("learns where the cursor is from the API's other lists", () => {
    const endpoints = endpointsOf({
      "GET /pets": { query: { cursor: text }, answer: object({ pets, meta: object({ next_cursor: text }) }) },
      "GET /toys": { query: { cursor: text } },
    });
    expect(endpoints["GET /toys"]?.paging?.next).toEqual(["meta", "next_cursor"]);
  });
});
