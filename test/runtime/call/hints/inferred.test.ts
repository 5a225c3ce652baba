import { describe, expect, it } from "vitest";
import { flag, integer, list, object, ref, type Sketch, text } from "../../../infer/spec.js";
import { Reply } from "../../../support/api.js";
import { problemsOf } from "../../../support/runtime.js";
import { startServer } from "./server.js";

const SCHEMAS = {
  User: object({ id: integer, login: text }),
  Repo: object({ id: integer, name: text, owner: ref("User") }),
  Issue: object({
    id: integer,
    number: integer,
    title: text,
    author: ref("User"),
    comments: integer,
    locked: flag,
  }),
  Comment: object({ id: integer, body: text }),
};
const REPO = "/repos/{owner}/{repo}";
const ISSUE = `${REPO}/issues/{issue_number}`;
const FORGE: Record<string, Sketch> = {
  "GET /users/{username}": { answer: ref("User") },
  "GET /search/issues": { query: { q: text }, answer: object({ items: list(ref("Issue")) }) },
  [`GET ${REPO}`]: { answer: ref("Repo") },
  [`GET ${REPO}/forks`]: { answer: list(ref("Repo")) },
  [`GET ${REPO}/issues`]: { query: { page: integer }, answer: list(ref("Issue")) },
  [`POST ${REPO}/issues`]: { body: object({ title: text }), answer: ref("Issue") },
  [`GET ${ISSUE}`]: { answer: ref("Issue") },
  [`PATCH ${ISSUE}`]: { summary: "Edit an issue", body: object({ title: text }), answer: ref("Issue") },
  [`DELETE ${ISSUE}`]: {},
  [`POST ${ISSUE}/lock`]: {},
  [`POST ${ISSUE}/unlock`]: {},
  [`GET ${ISSUE}/comments`]: { answer: list(ref("Comment")) },
  [`POST ${ISSUE}/comments`]: { body: object({ body: text }, ["body"]), answer: ref("Comment") },
  [`GET ${ISSUE}/comments/{id}`]: { answer: ref("Comment") },
  [`GET ${ISSUE}/votes`]: { answer: list(ref("User")), more: { deprecated: true } },
};
const inRepo = { owner: "acme", repo: "shop" };
const seven = { ...inRepo, issue_number: "7" };
const issue = (more = {}) => ({
  id: 901,
  number: 7,
  title: "Lamp",
  author: { id: 3, login: "ada" },
  ...more,
});
const issues = [issue(), issue({ id: 902, number: 8 })];
const forge = (tools = {}) => startServer({ operations: FORGE, schemas: SCHEMAS, tools });

describe("after a list", () => {
  it("opens a row by the key that its path takes, and offers no write for one of many", async () => {
    const { send } = await forge({ read: `GET ${ISSUE}`, edit: `PATCH ${ISSUE}` });
    const { next } = await send(
      `GET ${REPO}/issues`,
      inRepo,
      new Reply(200, issues, { "x-total-count": "2" }),
    );
    expect(next).toEqual([
      { tool: "read", arguments: seven, why: 'See the details of "Lamp", or of another.' },
    ]);
  });

  it("takes the whole of an address from the row", async () => {
    const forks = [{ id: 2, name: "shop2", owner: { id: 3, login: "ada" } }];
    expect(await (await forge({ read: `GET ${REPO}` })).hints(`GET ${REPO}/forks`, inRepo, forks)).toEqual([
      ["read", { owner: "ada", repo: "shop2" }],
    ]);
  });

  it("takes a parent from the row where the call names none, and else gives no hint", async () => {
    const { hints } = await forge();
    const items = [issue({ repo: { owner: "acme", name: "shop" } })];
    expect(await hints("GET /search/issues", {}, { items })).toEqual([[`GET ${ISSUE}`, seven]]);
    expect(await hints("GET /search/issues", {}, { items: issues })).toEqual([]);
  });

  it("gives none for a parent's own small rows, which are complete", async () => {
    expect(await (await forge()).hints(`GET ${ISSUE}/comments`, seven, [{ id: 1, body: "Hi" }])).toEqual([]);
  });

  it.each<[string, object | undefined, unknown]>([
    ["a response that the spec leaves out", undefined, { items: [{ name: "web" }] }],
    ["bare names", object({ pod_names: list(text) }), { pod_names: ["web"] }],
    [
      "metadata",
      object({ items: list(object({ metadata: object({ name: text }) })) }),
      { items: [{ metadata: { name: "web" } }] },
    ],
    ["a wrapper", list(object({ added_at: text, pod: object({ name: text }) })), [{ pod: { name: "web" } }]],
  ])("finds the key in %s", async (_, answer, reply) => {
    const { hints } = await startServer({ operations: { "GET /pods": { answer }, "GET /pods/{name}": {} } });
    expect(await hints("GET /pods", {}, reply)).toEqual([["GET /pods/{name}", { name: "web" }]]);
  });

  it("links methods that share no path", async () => {
    const channel = { ...text, description: "The room's ID." };
    const operations = {
      "GET /rooms.list": { answer: object({ channels: list(object({ id: text })) }) },
      "GET /rooms.info": { query: { channel }, answer: object({ channel: object({ id: text }) }) },
    };
    const { hints } = await startServer({ operations });
    expect(await hints("GET /rooms.list", {}, { channels: [{ id: "C1" }] })).toEqual([
      ["GET /rooms.info", { channel: "C1" }],
    ]);
  });

  it("keeps the key that the hint needs in spite of `fields`", async () => {
    const { send } = await forge({ titles: { operation: `GET ${REPO}/issues`, fields: ["title"] } });
    expect((await send("titles", inRepo, [issue()])).data).toEqual([{ number: 7, title: "Lamp" }]);
  });
});

describe("rows that the path does not name", () => {
  const row = (names: string) =>
    object({ id: integer, ...Object.fromEntries(names.split(" ").map((name) => [name, text])) });
  const [book, author] = [row("title isbn blurb"), row("name born country")];
  const operations = {
    "GET /book/{book_id}": { answer: row("title isbn blurb pages") },
    "GET /author/{author_id}": { answer: row("name born country life") },
    "GET /credit/{credit_id}": { answer: row("job share") },
    "GET /book/popular": { answer: object({ results: list(book) }) },
    "GET /search/book": { answer: object({ results: list(book) }) },
    "GET /book/{book_id}/credits": {
      answer: object({ id: integer, byline: list(row("name born country credit_id job share")) }),
    },
    "GET /author/{author_id}/book_credits": { answer: object({ id: integer, written: list(book) }) },
    "GET /search": {
      answer: object({ books: object({ items: list(book) }), authors: object({ items: list(author) }) }),
    },
    "GET /feed/latest": { answer: list({ oneOf: [ref("Book"), ref("Author")] }) },
  };
  const toCredits = ["GET /book/{book_id}/credits", { book_id: "5" }];
  const toWritten = ["GET /author/{author_id}/book_credits", { author_id: "6" }];
  const [toBook, toAuthor] = [
    ["GET /book/{book_id}", { book_id: "5" }],
    ["GET /author/{author_id}", { author_id: "6" }],
  ];

  it.each<[string, object, unknown, unknown[]]>([
    ["GET /book/popular", {}, { results: [{ id: 5 }] }, [toBook, toCredits]],
    ["GET /search/book", {}, { results: [{ id: 5 }] }, [toBook, toCredits]],
    [
      "GET /book/{book_id}/credits",
      { book_id: "5" },
      { id: 5, byline: [{ id: 6, credit_id: "c" }] },
      [toAuthor, toWritten],
    ],
    [
      "GET /author/{author_id}/book_credits",
      { author_id: "6" },
      { id: 6, written: [{ id: 5 }] },
      [toBook, toCredits],
    ],
    [
      "GET /search",
      {},
      { books: { items: [{ id: 5 }] }, authors: { items: [{ id: 6 }] } },
      [toBook, toAuthor],
    ],
    ["GET /search", {}, { books: { items: [] }, authors: { items: [{ id: 6 }] } }, [toAuthor, toWritten]],
    ["GET /feed/latest", {}, [{ id: 6, type: "author" }], [toAuthor, toWritten]],
  ])("lead to their own resource: %s", async (route, values, reply, wanted) => {
    const { hints } = await startServer({ operations, schemas: { Book: book, Author: author } });
    expect(await hints(route, values, reply)).toEqual(wanted);
  });
});

describe("after the read of one resource", () => {
  it("offers a part that it counts, and nothing that it only mentions", async () => {
    const { send, hints } = await forge();
    expect((await send(`GET ${ISSUE}`, seven, issue({ comments: 2 }))).next).toMatchObject([
      {
        arguments: { operation: `GET ${ISSUE}/comments`, arguments: seven },
        why: 'See the 2 comments of "Lamp".',
      },
    ]);
    expect(await hints(`GET ${ISSUE}`, seven, issue({ comments: 0, votes: 3 }))).toEqual([]);
  });

  it("offers a part that it does not count only where a listed tool reads it", async () => {
    expect(await (await forge()).hints(`GET ${ISSUE}`, seven, issue())).toEqual([]);
    const { hints } = await forge({ comments: `GET ${ISSUE}/comments` });
    expect(await hints(`GET ${ISSUE}`, seven, issue())).toEqual([["comments", seven]]);
    expect(await hints(`GET ${ISSUE}`, seven, issue({ comments: 0 }))).toEqual([]);
  });

  it("offers one listed write, which neither destroys, undoes nor repeats", async () => {
    const actions = { unlock: `POST ${ISSUE}/unlock`, lock: `POST ${ISSUE}/lock`, edit: `PATCH ${ISSUE}` };
    const { hints } = await forge({ remove: `DELETE ${ISSUE}`, manage: { actions } });
    expect(await hints(`GET ${ISSUE}`, seven, issue())).toEqual([["manage", { action: "lock", ...seven }]]);
    expect(await hints(`GET ${ISSUE}`, seven, issue({ locked: true }))).toEqual([
      ["manage", { action: "edit", ...seven }],
    ]);
  });

  it("never offers to create what was just read", async () => {
    const file = { answer: object({ name: text }) };
    const operations = {
      "GET /files/{name}": file,
      "POST /files/{name}": { summary: "Create a file", ...file },
    };
    const { hints } = await startServer({ operations, tools: { create: "POST /files/{name}" } });
    expect(await hints("GET /files/{name}", { name: "a" }, { name: "a" })).toEqual([]);
  });

  it("offers no write where many tools compete", async () => {
    const { hints } = await forge({
      edit: `PATCH ${ISSUE}`,
      lock: `POST ${ISSUE}/lock`,
      say: `POST ${ISSUE}/comments`,
    });
    expect(await hints(`GET ${ISSUE}`, seven, issue())).toEqual([]);
  });

  it("says which kind of ID it gives to an argument that takes several", async () => {
    const query = {
      "type!": { ...text, enum: ["band", "fan"] },
      "ids!": { ...text, description: "Band or fan IDs." },
    };
    const one = { answer: object({ id: text }) };
    const { hints } = await startServer({
      operations: { "GET /bands/{id}": one, "GET /fans/{id}": one, "PUT /watchlist": { query } },
      tools: { watch: "PUT /watchlist" },
    });
    expect(await hints("GET /fans/{id}", { id: "f1" }, { id: "f1" })).toEqual([
      ["watch", { type: "fan", ids: "f1" }],
    ]);
  });

  it("puts the spec's own links first, and infers two at most", async () => {
    const parameters = { "path.id": "$response.body#/boss/0", lang: "$request.query.lang", view: "full" };
    const links = {
      boss: { operationId: "one", parameters, description: "Who leads it." },
      no: { operationId: "drop" },
    };
    const { send } = await startServer({
      operations: {
        "GET /teams/{id}": { query: { lang: text }, response: { links } },
        "GET /teams/{id}/games": {},
        "PATCH /teams/{id}": {},
        "DELETE /teams/{id}": { id: "drop" },
        "GET /people/{id}": { id: "one", query: { lang: text, view: text } },
      },
      tools: { games: "GET /teams/{id}/games", edit: "PATCH /teams/{id}" },
    });
    expect((await send("GET /teams/{id}", { id: "t", lang: "de" }, { boss: ["p1"] })).next).toMatchObject([
      {
        arguments: { operation: "one", arguments: { id: "p1", lang: "de", view: "full" } },
        why: "Who leads it.",
      },
      { tool: "edit", arguments: { id: "t" } },
    ]);
  });
});

describe("after a write", () => {
  it("reads what was made only where the response shows little of it", async () => {
    const { hints } = await forge();
    expect(await hints(`POST ${REPO}/issues`, inRepo, issue())).toEqual([]);
    const thin = await startServer({
      operations: { ...FORGE, [`POST ${REPO}/issues`]: { answer: object({ number: integer }) } },
      schemas: SCHEMAS,
    });
    expect(await thin.hints(`POST ${REPO}/issues`, inRepo, { number: 7 })).toEqual([[`GET ${ISSUE}`, seven]]);
  });

  it("offers to fill an empty collection of what was made, and nothing after a change", async () => {
    const { send, hints } = await forge({ edit: `PATCH ${ISSUE}`, say: `POST ${ISSUE}/comments` });
    expect(await hints(`POST ${REPO}/issues`, inRepo, issue({ comments: 0 }))).toEqual([]);
    expect((await send(`POST ${REPO}/issues`, inRepo, issue({ comments: [] }))).next).toMatchObject([
      { tool: "say", arguments: seven, needs: ["body"] },
    ]);
    expect(await hints("edit", { ...seven, title: "New" }, issue({ comments: 2 }))).toEqual([]);
    expect(await hints("edit", { ...seven, title: "New" }, new Reply(201, issue()))).toEqual([]);
    expect(await hints(`DELETE ${ISSUE}`, seven, new Reply(204))).toEqual([]);
  });
});

describe("one resource's ID never goes to another", () => {
  const ids = { answer: list(object({ id: text })) };

  it.each<[string, Record<string, Sketch>, object]>([
    ["though both are called id", { "GET /cats": ids, "GET /dogs/{id}": {} }, {}],
    [
      "though two parents have resources of one name",
      { "GET /posts/{post_id}/comments": ids, "GET /photos/{photo_id}/comments/{id}": {} },
      { post_id: "p" },
    ],
    [
      "though a query on one resource lists others",
      { "POST /tables/{id}/query": ids, "GET /tables/{id}": {} },
      { id: "t" },
    ],
    ["nor an ID where a number is wanted", { "GET /issues": ids, "GET /issues/{number}": {} }, {}],
  ])("%s", async (_, operations, values) => {
    const { send } = await startServer({ operations });
    const { data, next } = await send(Object.keys(operations)[0], values, [{ id: "1" }]);
    expect({ data, next }).toEqual({ data: [{ id: "1" }], next: undefined });
  });

  it("though a list of members holds memberships", async () => {
    const { hints } = await startServer({
      operations: {
        "GET /members/{id}": { answer: ref("Member") },
        "GET /clubs/{id}/members": { answer: list(ref("Seat")) },
      },
      schemas: { Member: object({ id: text }), Seat: object({ id: text, member_id: text }) },
    });
    expect(await hints("GET /clubs/{id}/members", { id: "c" }, [{ id: "seat", member_id: "m" }])).toEqual([
      ["GET /members/{id}", { id: "m" }],
    ]);
  });
});

describe("the key `hints`", () => {
  const tools = (hints: unknown) => ({
    find: { operation: `GET ${REPO}/issues`, hints },
    read: `GET ${ISSUE}`,
    edit: `PATCH ${ISSUE}`,
  });
  const page = new Reply(200, [issue()], { "x-total-count": "5" });
  const nextPage = ["find", { ...inRepo, page: 2 }];

  it.each<[unknown, unknown[]]>([
    [undefined, [["read", seven], ["edit", seven], nextPage]],
    [["edit"], [["edit", seven], nextPage]],
    [false, [nextPage]],
  ])("%j leaves the tools that it names, and the next page", async (hints, wanted) => {
    expect(await (await forge(tools(hints))).hints("find", inRepo, page)).toEqual(wanted);
  });

  it("must name tools", () => {
    const spec = { paths: { "/a": { get: { operationId: "a" } } } };
    const manifest = { tools: { find: { usecase: "Find.", operation: "a", hints: ["fnid"] } } };
    expect(problemsOf({ spec, manifest }).join()).toMatch(/fnid.*Did you mean "find"/s);
  });
});
