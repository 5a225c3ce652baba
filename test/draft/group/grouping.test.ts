import { describe, expect, test } from "vitest";
import { collectAdvice } from "../../../src/report/check/rules.js";
import { crud, drafted, LIBRARY, listOf, type Operations, object, specOf, text } from "../specs.js";

const book = object({ id: text, name: text });

describe("a small API", () => {
  test("gets a tool for each intent, and no catalog", async () => {
    const { tools, manifest, idsThatAre } = await drafted(specOf(crud("book")));
    expect(Object.keys(tools)).toEqual([
      "find_books",
      "get_book",
      "create_book",
      "update_book",
      "delete_book",
    ]);
    expect(tools.find_books).toEqual({
      usecase: "Find books by text.",
      notFor: { "one book in full": "get_book" },
      operation: "GET /books",
    });
    expect(tools.update_book.usecase).toBe("Update a book: its name or notes.");
    expect(manifest.catalog).toBeUndefined();
    expect(idsThatAre("listed")).toHaveLength(5);
  });

  test("folds a thing's parts and deeds into its tools, and keeps risks apart", async () => {
    const { tools } = await drafted(
      specOf({
        ...crud("book"),
        "GET /books/{book_id}/cover": { answer: object({ url: text }) },
        "POST /books/{book_id}/publish": {},
        "POST /books/{book_id}/labels": {
          summary: "Add labels to a book",
          body: object({ labels: listOf(text) }),
        },
        "POST /books/{book_id}/cancel": {},
      }),
    );
    expect(tools.get_book.include).toEqual({ cover: "GET /books/{book_id}/cover" });
    expect(Object.keys(tools.manage_book.actions)).toEqual(["update", "publish", "add_labels"]);
    expect(tools.manage_book.usecase).toBe("Update or publish a book, or add labels.");
    expect(Object.keys(tools.delete_book.actions)).toEqual(["delete", "cancel"]);
  });

  test("keeps a tool for a list that pages, since a part takes no arguments", async () => {
    const quotes = { query: { page: { type: "integer" } }, answer: listOf(object({ line: text })) };
    const { tools } = await drafted(specOf({ ...crud("book"), "GET /books/{book_id}/quotes": quotes }));
    expect(tools.find_quotes.operation).toBe("GET /books/{book_id}/quotes");
  });

  test("is still covered whole at twenty operations, with creating and updating apart", async () => {
    const { plan, idsThatAre } = await drafted(
      specOf(Object.assign({}, ...["book", "author", "shelve", "reader"].map((noun) => crud(noun)))),
    );
    expect(plan.catalog).toBeUndefined();
    expect(plan.tools.length).toBeLessThanOrEqual(15);
    expect(idsThatAre("listed")).toHaveLength(20);
    const methods = plan.tools.map(({ routes }) =>
      routes.map(({ steps }) => steps[0].operation.split(" ")[0]),
    );
    expect(methods.filter((some) => some.includes("POST") && some.includes("PATCH"))).toEqual([]);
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

  test("leaves a POST that searches a write, and says how to lower it", async () => {
    const { plan, yaml } = await drafted(
      specOf({ "POST /books/search": { body: object({ q: text }), answer: listOf(book) } }),
    );
    expect(plan.tools[0].risk).toBe("write");
    expect(yaml).toMatch(/# .*`risk: read`.*\n {2}find_books:/);
  });
});

describe("a large API", () => {
  test("gives its tools to what most depends on, and the catalog the rest", async () => {
    const { plan, tools, manifest, idsThatAre } = await drafted(specOf(LIBRARY));
    expect(plan.tools).toHaveLength(15);
    expect(Object.keys(tools).slice(0, 4)).toEqual(["find_books", "get_book", "create_book", "manage_book"]);
    expect(Object.keys(tools.get_book.include).sort()).toEqual(["loans", "reservations", "reviews"]);
    expect(manifest.instructions).toMatch(/reviews.* belong to a book\./i);
    expect(idsThatAre("listed", "catalog")).toHaveLength(Object.keys(LIBRARY).length);
  });

  test("leads with the same thing whatever the order of the spec", async () => {
    const { tools } = await drafted(specOf(Object.fromEntries(Object.entries(LIBRARY).reverse())));
    expect(Object.keys(tools)[0]).toBe("find_books");
  });

  test("gets no advice", async () => {
    const { api, source, plan, reach, warnings } = await drafted(specOf(LIBRARY));
    expect(collectAdvice({ api, source, specFaults: [], compiled: { plan, reach, warnings } })).toEqual([]);
  });

  test("keeps a tool for the search of everything", async () => {
    const search = {
      needs: { q: text, type: { enum: ["book", "desk"] } },
      answer: listOf(object({ title: text })),
    };
    const { tools } = await drafted(specOf({ ...LIBRARY, "GET /search": search }));
    expect(tools.search_lending_library).toMatchObject({
      usecase: "Search books or desks by text.",
      operation: "GET /search",
    });
  });

  test("joins the lists of one thing where the arguments tell them apart", async () => {
    const search = { needs: { query: text }, answer: listOf(book) };
    const { tools } = await drafted(specOf({ ...LIBRARY, "GET /books/search": search }));
    expect(tools.find_books.lookup.sort()).toEqual(["GET /books", "GET /books/search"]);
  });
});

test("sibling paths that keep several kinds of thing are one tool, named by their tag", async () => {
  const kinds = ["book", "film", "song"].map((noun) => ({
    [`GET /${noun}s/{id}`]: { answer: book },
    [`PUT /me/${noun}s`]: { summary: `Save ${noun}s`, tags: ["Wishlist"], needs: { ids: listOf(text) } },
  }));
  const player = { "GET /me/player": { answer: book }, "PUT /me/player": { tags: ["Player"] } };
  const { tools } = await drafted(specOf(Object.assign(player, ...kinds)));
  expect(Object.keys(tools.update_wishlist.actions)).toEqual(["save_books", "save_films", "save_songs"]);
});

test("an API of dotted methods, all sent by POST, is grouped by its words", async () => {
  const room = { body: object({ room_id: text }, ["room_id"]) };
  const operations: Operations = {
    "POST /rooms.list": { answer: object({ rooms: listOf(book) }) },
    "POST /rooms.info": { ...room, answer: object({ room: book }) },
    "POST /rooms.create": { body: object({ name: text }) },
    "POST /rooms.rename": room,
    "POST /rooms.setTopic": room,
    "POST /rooms.delete": room,
    "POST /chat.postMessage": { body: object({ room_id: text, text }, ["room_id", "text"]) },
  };
  const { tools } = await drafted(specOf(operations));
  expect(Object.keys(tools)).toEqual([
    "find_rooms",
    "get_room",
    "create_room",
    "update_room",
    "delete_room",
    "post_message",
  ]);
  expect(Object.keys(tools.update_room.actions)).toEqual(["rename", "set_topic"]);
});
