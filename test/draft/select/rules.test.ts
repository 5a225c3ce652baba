import { describe, expect, test } from "vitest";
import { mapValues } from "../../../src/runtime/text/json.js";
import { crud, drafted, LIBRARY, listedIn, listOf, type Operations, object, specOf, text } from "../specs.js";

const record = object({ id: text, name: text });
const records = { answer: listOf(record) };
const filters = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`by_${at}`, text]));
const firstTool = async (operations: Operations) => Object.keys((await drafted(specOf(operations))).tools)[0];
const toolsWith = async (operations: Operations) =>
  (await drafted(specOf({ ...LIBRARY, ...operations }))).tools;

describe("what programs and administrators call", () => {
  test.each(["webhook", "token"])("%ss get no tool, though there is room", async (noun) => {
    const listed = await listedIn({ ...crud("book"), ...crud(noun), "HEAD /books": {} });
    expect(listed.sort()).toEqual(Object.keys(crud("book")).sort());
  });

  test("settings get a tool only where nothing else wants the place", async () => {
    const settings = { ...crud("setting"), "GET /settings": { query: filters(30), ...records } };
    expect(await listedIn({ ...LIBRARY, ...settings })).not.toContain("GET /settings");
    expect(await listedIn({ ...crud("book"), ...crud("desk"), "GET /settings": {} })).toContain(
      "GET /settings",
    );
  });

  test("a word on nearly every path says nothing", async () => {
    const inner = Object.entries(LIBRARY).map(([route, details]) => [
      route.replace(" ", " /internal"),
      details,
    ]);
    expect(await listedIn({ ...Object.fromEntries(inner), "GET /version": {} })).toContain(
      "GET /internal/books",
    );
  });

  test("nor does a word of the API's title", async () => {
    const info = { title: "Webhook Relay", version: "1" };
    const operations = { ...crud("book"), ...crud("desk"), "GET /webhooks": records };
    expect(await listedIn(operations, {}, { info })).toContain("GET /webhooks");
  });
});

describe("of two resources, the one that comes first has", () => {
  const both = { ...crud("desk"), ...crud("book") };

  test("more operations", async () => {
    expect(await firstTool(both)).toBe("find_desks");
    expect(await firstTool({ ...both, "POST /books/{book_id}/publish": {} })).toBe("find_books");
  });

  test("more operations under it", async () => {
    expect(await firstTool({ ...both, "GET /books/{book_id}/quotes": records })).toBe("find_books");
  });

  test("more than one very large body", async () => {
    const upsert = { "POST /upserts": { body: object(filters(200)) } };
    expect(await firstTool({ ...upsert, ...both, "GET /books": { query: filters(12), ...records } })).toBe(
      "find_books",
    );
  });

  test("more filters or fields", async () => {
    expect(await firstTool({ ...both, "GET /books": { query: filters(4), ...records } })).toBe("find_books");
  });
});

describe("a leading resource", () => {
  test("gets its search, its read and its verbs before a lesser one gets a tool", async () => {
    const { tools } = await drafted(specOf({ ...LIBRARY, "POST /books/{book_id}/publish": {} }), {
      maxTools: 6,
    });
    expect(Object.keys(tools)).toEqual(["find_books", "manage_book"]);
    expect(tools.find_books.lookup).toEqual(["GET /books", "GET /books/{book_id}"]);
    expect(Object.keys(tools.manage_book.actions)).toEqual(
      expect.arrayContaining(["create", "update", "archive", "publish"]),
    );
  });

  test("is found by its search, and not by a feed", async () => {
    const { "GET /books": _, ...rest } = LIBRARY;
    const listed = await listedIn({
      ...rest,
      "GET /books": records,
      "GET /books/search": { query: { q: text }, ...records },
    });
    expect(listed).toContain("GET /books/search");
    expect(listed).not.toContain("GET /books");
  });

  test("is updated by PATCH where it has a PUT too", async () => {
    const put = { "PUT /books/{book_id}": { body: object(filters(9)) } };
    expect((await toolsWith(put)).manage_book.actions.update).toBe("PATCH /books/{book_id}");
  });

  test("takes an action that has an everyday name, and not one that has another", async () => {
    const listed = await listedIn({
      ...LIBRARY,
      "POST /books/{book_id}/reindex": {},
      "POST /books/{book_id}/actions/approve": {},
      "POST /books/{book_id}/comments": { body: object({ text }) },
      "POST /books/{book_id}/audit_log_events": {},
    });
    expect(listed).toEqual(
      expect.arrayContaining(["POST /books/{book_id}/actions/approve", "POST /books/{book_id}/comments"]),
    );
    expect(listed.filter((route) => /reindex|audit/.test(route))).toEqual([]);
  });

  test("has as parts what has an everyday name, and the records that it holds", async () => {
    const many = Object.assign(
      {},
      ...["desk", "lamp", "poster", "badge", "locker"].map((noun) => ({
        [`GET /${noun}s`]: { query: filters(9), ...records },
      })),
    );
    const tools = await toolsWith({
      ...many,
      "GET /books/{book_id}/history": records,
      "GET /books/{book_id}/checksums": records,
      "GET /books/{book_id}/status": { summary: "Check if a book is lent" },
      "GET /books/{book_id}/file": {
        responses: { 200: { description: "", content: { "application/pdf": {} } } },
      },
    });
    expect(Object.keys(tools.find_books.include).sort()).toEqual([
      "history",
      "loans",
      "reservations",
      "reviews",
    ]);
  });

  test("has as a part a list of kept records, whatever else its name says", async () => {
    const tools = await toolsWith({
      "GET /books/{book_id}/related-books": records,
      "GET /books/{book_id}/related-checksums": records,
    });
    expect(Object.keys(tools.find_books.include)).toContain("related_books");
    expect(Object.keys(tools.find_books.include)).not.toContain("related_checksums");
  });

  test("has no second `include` beside the API's own", async () => {
    const tools = await toolsWith({
      "GET /books/{book_id}": { query: { include: text }, answer: record },
      "GET /books/{book_id}/history": records,
    });
    expect(tools.find_books.include).toBeUndefined();
  });

  test("takes a POST beside a GET as a write, though its name sounds like a read", async () => {
    const tools = await toolsWith({
      "GET /books/{book_id}/tags": records,
      "POST /books/{book_id}/tags": { operationId: "postListBookTags", summary: "Add or remove tags" },
    });
    expect(Object.values(tools.manage_book.actions)).toContain("postListBookTags");
  });

  test("keeps its actions at any version of its path, and though they return an action", async () => {
    const action = { answer: object({ action: object({ id: text, command: text }) }) };
    const tools = await toolsWith({
      "POST /v2/books/{book_id}/publish": {},
      "GET /books/{book_id}/actions": { answer: object({ actions: listOf(record) }) },
      "POST /books/{book_id}/actions/approve": action,
    });
    expect(Object.keys(tools.manage_book.actions)).toEqual(expect.arrayContaining(["publish", "approve"]));
  });

  test("is not deleted by an operation that only shares its path", async () => {
    const unlink = { summary: "Remove the link of a desk", query: filters(1) };
    const { tools } = await drafted(specOf({ ...crud("desk"), "PUT /desks/{desk_id}#remove_link": unlink }));
    expect(tools.delete_desk.operation).toBe("DELETE /desks/{desk_id}");
  });

  test("takes the write that adds another resource's record to it", async () => {
    const link = {
      "POST /books/{book_id}/badges": { summary: "Add a badge to a book", body: object(filters(1)) },
    };
    expect((await toolsWith(link)).manage_book.actions.add_badge).toBe("POST /books/{book_id}/badges");
  });
});

test("a container of a leading resource can be read, but is not changed or deleted by a listed tool", async () => {
  const books = mapValues(crud("book", "/branches/{branche_id}"), (details) => ({
    ...details,
    query: filters(30),
  }));
  const others = Object.entries(LIBRARY).filter(([route]) => !route.includes("/books"));
  const listed = await listedIn({ ...Object.fromEntries(others), ...crud("branche"), ...books });
  expect(listed.filter((route) => /\/branches(\/\{\w+\})?$/.test(route)).sort()).toEqual([
    "GET /branches",
    "GET /branches/{branche_id}",
  ]);
});

test("a table of reference data waits until the other tools are as simple as they can be", async () => {
  const table = { "GET /zones": records, "GET /zones/{zone_id}": { answer: record } };
  const { tools } = await drafted(specOf({ ...table, ...crud("book") }), { maxTools: 9 });
  expect(Object.keys(tools)).toEqual(["find_books", "get_book", "create_book", "update_book", "delete_book"]);
});

test("a detail of a resource is a part of it, and gets no tool of its own", async () => {
  const { tools } = await drafted(
    specOf({
      ...crud("book"),
      "GET /books/{book_id}/comments": { query: filters(3), answer: listOf(object({ body: text })) },
    }),
  );
  expect(tools.get_book.include).toEqual({ comments: "GET /books/{book_id}/comments" });
});

describe("people start from", () => {
  test("the search of everything", async () => {
    const search = {
      needs: { q: text, type: { enum: ["book", "desk"] } },
      answer: listOf(object({ title: text })),
    };
    expect((await toolsWith({ "GET /search": search })).search_lending_library).toMatchObject({
      usecase: "Search books or desks by text.",
      operation: "GET /search",
    });
  });

  test("a file's path, which gives the file's text where it can", async () => {
    const [encoded, raw] = ["contents", "raw"].map((form) => `GET /books/{book_id}/${form}/{path}`);
    const details = { summary: "Get a file" };
    expect((await toolsWith({ [encoded]: details })).read_file.operation).toBe(encoded);
    expect((await toolsWith({ [encoded]: details, [raw]: details })).read_file.operation).toBe(raw);
  });

  test("the account's balance and notifications", async () => {
    const tools = await toolsWith({
      "GET /balance": { answer: object({ cents: text }) },
      "GET /notifications": { query: { since: text }, ...records },
    });
    expect(tools.get_overview.actions).toEqual({
      balance: "GET /balance",
      notifications: "GET /notifications",
    });
  });
});
