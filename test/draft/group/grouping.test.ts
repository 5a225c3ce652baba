import { describe, expect, test } from "vitest";
import { collectAdvice } from "../../../src/report/check/rules.js";
import { crud, drafted, LIBRARY, listOf, type Operations, object, specOf, text } from "../specs.js";

const book = object({ id: text, name: text });

describe("a small API", () => {
  test("gets a tool for each job, and a catalog with scripts", async () => {
    const { tools, manifest, idsThatAre } = await drafted(specOf(crud("book")));
    expect(Object.keys(tools)).toEqual([
      "find_books",
      "get_book",
      "create_book",
      "update_book",
      "delete_book",
    ]);
    expect(tools.find_books).toMatchObject({
      usecase: "Find books by text.",
      notFor: { "one book in full": "get_book" },
      operation: "GET /books",
    });
    expect(manifest).toMatchObject({ catalog: true, scripts: true, settings: { maskSecrets: true } });
    expect(idsThatAre("listed")).toHaveLength(5);
  });

  test("keeps what cannot be undone apart from the other writes", async () => {
    const { tools } = await drafted(
      specOf({ ...crud("book"), "POST /books/{book_id}/publish": {}, "POST /books/{book_id}/cancel": {} }),
    );
    expect(Object.keys(tools.manage_book.actions)).toEqual(["update", "publish"]);
    expect(Object.keys(tools.delete_book.actions)).toEqual(["delete", "cancel"]);
  });

  test("is still listed whole at twenty operations", async () => {
    const { plan, idsThatAre } = await drafted(
      specOf(Object.assign({}, ...["book", "author", "desk", "reader"].map((noun) => crud(noun)))),
    );
    expect(plan.tools).toHaveLength(15);
    expect(idsThatAre("listed")).toHaveLength(20);
  });

  test("leaves a deprecated operation to the catalog", async () => {
    const { idsThatAre } = await drafted(
      specOf({ ...crud("book"), "GET /books/popular": { deprecated: true } }),
    );
    expect(idsThatAre("catalog")).toEqual(["GET /books/popular"]);
  });

  test("is all catalog where all is deprecated", async () => {
    const { plan } = await drafted(specOf({ "GET /books": { deprecated: true } }));
    expect(plan.tools.map(({ definition }) => definition.name)).toEqual([
      "search_operations",
      "run_read_operation",
    ]);
  });

  test("has a read for a POST that only searches, on a line that the owner can see", async () => {
    const { plan, manifest } = await drafted(
      specOf({ "POST /books/search": { body: object({ q: text }), answer: listOf(book) } }),
    );
    expect(plan.tools[0].risk).toBe("read");
    expect(manifest.operations).toEqual({ "POST /books/search": { risk: "read" } });
  });
});

describe("a large API", () => {
  test("gives its tools to the leading resources, whatever the order of the spec, and the rest to the catalog", async () => {
    for (const operations of [LIBRARY, Object.fromEntries(Object.entries(LIBRARY).reverse())]) {
      const { plan, tools, idsThatAre } = await drafted(specOf(operations));
      expect(plan.tools).toHaveLength(15);
      expect(Object.keys(tools).slice(0, 2)).toEqual(["find_books", "manage_book"]);
      expect(idsThatAre("listed", "catalog")).toHaveLength(Object.keys(LIBRARY).length);
    }
  });

  test("removes its resources through one tool", async () => {
    const { plan, tools } = await drafted(specOf(LIBRARY));
    expect(Object.keys(tools).at(-1)).toBe("delete_resource");
    expect(plan.tools.filter(({ risk, catalog }) => risk === "destructive" && !catalog)).toHaveLength(1);
  });

  test("gets no advice, even with an operation of forty arguments", async () => {
    const query = Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`by_${at}`, text]));
    const { api, source, plan, reach, warnings } = await drafted(
      specOf({ ...LIBRARY, "GET /books": { query, answer: listOf(book) } }),
    );
    expect(collectAdvice({ api, source, specFaults: [], compiled: { plan, reach, warnings } })).toEqual([]);
  });

  test("joins the reads of one resource where the arguments tell them apart", async () => {
    const search = { needs: { query: text }, answer: listOf(book) };
    const { tools } = await drafted(specOf({ ...LIBRARY, "GET /books/search": search }));
    expect(tools.find_books.lookup).toEqual(["GET /books/search", "GET /books", "GET /books/{book_id}"]);
  });

  test("does not join reads in which one argument would have two meanings", async () => {
    const { idsThatAre } = await drafted(
      specOf({
        ...LIBRARY,
        "GET /shops/{id}/orders": { query: { q: text, state: text, since: text }, answer: listOf(book) },
        "GET /shops/{id}": { answer: book },
        "GET /orders/{id}": { needs: { view: text }, answer: book },
        "POST /orders": {
          body: object(Object.fromEntries([..."abcdefghijklmnop"].map((name) => [name, text]))),
        },
      }),
    );
    expect(idsThatAre("listed").filter((route) => /GET.*orders/.test(route))).toEqual([
      "GET /shops/{id}/orders",
    ]);
  });
});

test("an API of dotted methods, all sent by POST, is grouped by its words", async () => {
  const room = { body: object({ room_id: text }, ["room_id"]) };
  const operations: Operations = {
    "POST /rooms.list": { answer: object({ rooms: listOf(book) }) },
    "POST /rooms.info": { ...room, answer: object({ room: book }) },
    "POST /rooms.create": { body: object({ name: text }) },
    "POST /rooms.archive": room,
    "POST /rooms.delete": room,
    "POST /chat.postMessage": { body: object({ room_id: text, text }, ["room_id", "text"]) },
  };
  const { tools } = await drafted(specOf(operations));
  expect(Object.keys(tools).sort()).toEqual([
    "create_room",
    "delete_room",
    "find_rooms",
    "get_room",
    "manage_room",
  ]);
  expect(Object.keys(tools.manage_room.actions).sort()).toEqual(["archive", "post_message"]);
});
