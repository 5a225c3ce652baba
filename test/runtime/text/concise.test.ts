import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { concise } from "../../../src/runtime/text/concise/concise.js";

const API = "https://api.shop.example";
const user = (id: number) => ({
  id,
  login: `user${id}`,
  url: `${API}/users/${id}`,
  orders_url: `${API}/users/${id}/orders{?page}`,
  avatar_url: "https://cdn.example/a.png",
  bio: "Likes lamps.",
});
const dataOf = (value: unknown, options = {}) => concise(value, options).data;

describe("what goes", () => {
  it("drops nulls and link noise, and shrinks a resource that is only mentioned", () => {
    const ticket = {
      id: 7,
      node_id: "VGlja2V0OjcwMDA=",
      url: `${API}/tickets/7`,
      html_url: "https://shop.example/t/7",
      notes_url: `${API}/tickets/7/notes`,
      _links: { self: { href: `${API}/tickets/7` } },
      title: "Lamp flickers",
      closed_at: null,
      locked: false,
      replies: 0,
      tags: [],
      author: user(1),
    };
    expect(concise(ticket)).toEqual({
      data: {
        id: 7,
        html_url: ticket.html_url,
        title: ticket.title,
        locked: false,
        replies: 0,
        tags: [],
        author: { id: 1, login: "user1" },
      },
      omitted: ["details (author)", "links", "node_id"],
    });
  });

  it("only mentions a nested resource that rows repeat, in every row", () => {
    const team = { id: 1, name: "Core", floor: 3 };
    expect(
      dataOf([
        { id: 1, team },
        { id: 2, team: { ...team } },
      ]),
    ).toEqual([
      { id: 1, team: { id: 1, name: "Core" } },
      { id: 2, team: { id: 1, name: "Core" } },
    ]);
  });

  it("skims long fields beside a title in a list, and says so", () => {
    const post = { id: 1, title: "T", body: "word ".repeat(200), markets: Array(40).fill("DE") };
    const { data, omitted } = concise([post]);
    expect(data).toEqual([
      { ...post, body: `${post.body.slice(0, 399)}…`, markets: [...Array(5).fill("DE"), "… 35 more"] },
    ]);
    expect(omitted).toEqual(["the end of body", "the end of markets"]);
    expect(dataOf(post)).toEqual(post);
  });

  it("reaches resources inside envelopes and blocks of fields", () => {
    const self = `${API}/rest/2/issue/10`;
    const status = {
      self: `${API}/rest/2/status/3`,
      id: "3",
      name: "Done",
      iconUrl: `${API}/i.png`,
      colour: "green",
    };
    expect(
      dataOf({ total: 1, issues: [{ id: "10", key: "A-1", self, fields: { summary: "S", status } }] }),
    ).toEqual({
      total: 1,
      issues: [{ id: "10", key: "A-1", fields: { summary: "S", status: { id: "3", name: "Done" } } }],
    });
  });
});

describe("what stays", () => {
  const rrsets = [
    { name: "www.a.example.", type: "A", ttl: 60, records: [{ content: "192.0.2.1", disabled: false }] },
  ];
  const readings = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`r${n}`, n]));

  it.each<[string, unknown]>([
    ["a zone's records", [{ id: "a.example.", name: "a.example.", rrsets }]],
    ["an order's lines", { id: 1, lines: [{ id: 2, name: "Lamp", quantity: 3, colour: "red" }] }],
    [
      "a pod's containers",
      {
        items: [{ metadata: { name: "p", uid: "u" }, spec: { containers: [{ name: "c", image: "web:1" }] } }],
      },
    ],
    [
      "messages without a title",
      { ok: true, messages: [{ ts: "1.2", user: "U1", text: "word ".repeat(200) }] },
    ],
    ["a nested resource without a name", [{ id: 1, sample: { id: 2, ...readings } }]],
    ["the resource in a wrapper", { id: "call-1", result: { id: 2, name: "N", ...readings } }],
    ["a lone address", { url: `${API}/exports/1` }],
    ["an address beside only an ID", { id: 1, url: `${API}/exports/1`, expires_at: "soon" }],
    ["a picture that was asked for", { ok: true, thumbnail_url: "https://cdn.example/a.png" }],
    ["a checkout page", { id: "cs_1", status: "open", url: "https://pay.example/c/cs_1" }],
    ["a webhook's target", [{ id: 1, active: true, url: "https://api.mine.example/hook" }]],
    ["an address that is the only ID", { results: [{ name: "ivy", url: `${API}/api/plants/4/` }] }],
    ["a list of addresses", { id: 1, name: "App", redirect_uris: ["https://a.example/cb"] }],
    [
      "a directory of addresses",
      { users_url: `${API}/users{/id}`, a_url: `${API}/a`, b_url: `${API}/b`, c_url: `${API}/c` },
    ],
    ["the ID of a machine", { id: 1, name: "vm", node_id: "pool-1-node-0042" }],
    ["a response that is only null", { value: null }],
    ["an empty list in its envelope", { items: [], total: 0 }],
    ["nulls that hold a place", { rows: [[1, null, 3]] }],
    ["a key called __proto__", JSON.parse('{"id":1,"name":"n","__proto__":{"a":1}}')],
    ["a date from a handler", { id: 1, at: new Date(0) }],
    [
      "a large map",
      Object.fromEntries(Array.from({ length: 600 }, (_, n) => [`${n}_avatar`, `${API}/${n}`])),
    ],
    ["text", "plain"],
  ])("%s", (_, answer) => {
    expect(concise(answer)).toEqual({ data: answer, omitted: [] });
  });

  it("the address that a resource is for", () => {
    const file = { id: 1, name: "a.zip", download_url: `${API}/files/1/content` };
    expect(dataOf([{ ...file, url: `${API}/files/1` }])).toEqual([file]);
    const approve = { rel: "approve", href: "https://pay.example/ok" };
    const links = [{ rel: "self", href: `${API}/orders/1` }, approve];
    expect(dataOf({ id: 1, status: "NEW", links })).toEqual({ id: 1, status: "NEW", links: [approve] });
  });

  it("what a next call needs", () => {
    const items = [{ id: 1, title: "T", author: user(2) }];
    expect(dataOf({ items }, { keep: ["author.bio"] })).toEqual({
      items: [{ id: 1, title: "T", author: { id: 2, login: "user2", bio: "Likes lamps." } }],
    });
  });

  it("the ID of every item, whatever else it holds, and the response itself is untouched", () => {
    const key = fc.oneof(
      fc.string(),
      fc.constantFrom("url", "self", "links", "name", "avatar", "data", "__proto__"),
    );
    const value = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.webUrl(),
      fc.constant(user(1)),
      fc.constant([null, user(1)]),
    );
    const property = fc.property(
      fc.array(fc.dictionary(key, value, { maxKeys: 6 }), { maxLength: 4 }),
      (rest) => {
        const items = rest.map((fields, id) => ({ ...fields, id }));
        const before = JSON.stringify(items);
        expect((dataOf(items) as { id: number }[]).map(({ id }) => id)).toEqual(items.map(({ id }) => id));
        expect(JSON.stringify(items)).toBe(before);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

it("gives a text file that comes in base64 as text too, and leaves other bytes alone", () => {
  const file = (bytes: string | number[]) => ({
    name: "a",
    encoding: "base64",
    content: Buffer.from(bytes).toString("base64"),
  });
  expect(dataOf(file("größe: 45"))).toEqual({ ...file("größe: 45"), decoded_content: "größe: 45" });
  expect(dataOf(file([137, 80, 0]))).toEqual(file([137, 80, 0]));
});

describe("rows keep the same fields", () => {
  it("where one is null, empty or absent in some rows", () => {
    const rows = [
      { id: 1, due: null, note: "", never: null, owner: null },
      { id: 2, due: "today", note: "n", never: null, owner: { id: 5, name: "Ada", team: null }, rank: 1 },
      { id: 3, due: null, note: "", never: null, owner: { id: 6, name: "Bo", team: "Core" } },
    ];
    expect(dataOf({ rows })).toEqual({
      rows: [
        { id: 1, due: null, note: "", owner: null, rank: null },
        { id: 2, due: "today", note: "n", owner: { id: 5, name: "Ada", team: null }, rank: 1 },
        { id: 3, due: null, note: "", owner: { id: 6, name: "Bo", team: "Core" }, rank: null },
      ],
    });
    expect(dataOf(rows, { fields: ["rank"] })).toEqual([{ rank: null }, { rank: 1 }, { rank: null }]);
  });

  it("unless they are of different kinds", () => {
    const events = [..."abcde"].map((kind) => ({ kind, [`${kind}1`]: 1, [`${kind}2`]: 2 }));
    expect(dataOf(events)).toEqual(events);
  });

  it("whatever their values", () => {
    const value = fc.oneof(
      fc.constantFrom(null, "", 0, "text", `${API}/things/1`, user(1), user(2), [], [user(1)], { a: null }),
      fc.webUrl(),
    );
    const row = fc.record({
      id: fc.nat(),
      name: value,
      url: value,
      owner: value,
      html_url: value,
      has_wiki: value,
    });
    const property = fc.property(fc.array(row, { minLength: 2, maxLength: 5 }), (rows) => {
      expect(new Set(dataOf(rows).map((one) => Object.keys(one).join())).size).toBe(1);
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  });
});

describe("the manifest's fields", () => {
  const item = { id: 1, title: "T", due: null, author: user(2), labels: [{ name: "a", colour: "red" }] };
  const fields = ["id", "due", "author.login", "labels.name"];
  const picked = { id: 1, due: null, author: { login: "user2" }, labels: [{ name: "a" }] };

  it("are kept exactly", () => {
    const { data, omitted } = concise([item], { fields });
    expect(data).toEqual([picked]);
    expect(omitted).toEqual(expect.arrayContaining(["title", "author.bio", "labels.colour"]));
  });

  it("are taken from what an envelope wraps", () => {
    expect(dataOf({ total: 1, items: [item] }, { fields })).toEqual({ total: 1, items: [picked] });
  });
});
