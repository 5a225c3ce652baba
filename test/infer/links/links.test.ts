import { describe, expect, it } from "vitest";
import { integer, linkerOf, list, object, ref, type Sketch, text } from "../spec.js";

const answer = (...path: string[]) => ({ answer: path });
const request = (name: string) => ({ request: name });
const targets = (links: { to?: string }[]) => links.map(({ to }) => to);

const SCHEMAS = {
  User: object({ id: integer, login: text }),
  Repo: object({ id: integer, name: text, owner: ref("User") }),
  Issue: object({ id: integer, number: integer, author: ref("User"), comments: integer, labels: list(text) }),
  Comment: object({ id: integer, body: text }),
};
const REPO = "/repos/{owner}/{repo}";
const ISSUE = `${REPO}/issues/{issue_number}`;
const FORGE: Record<string, Sketch> = {
  "GET /users/{username}": { answer: ref("User") },
  "GET /search/repos": { query: { "q!": text }, answer: object({ items: list(ref("Repo")) }) },
  [`GET ${REPO}`]: { answer: ref("Repo") },
  [`GET ${REPO}/forks`]: { answer: list(ref("Repo")) },
  [`GET ${REPO}/issues`]: { answer: list(ref("Issue")) },
  [`POST ${REPO}/issues`]: { body: object({ title: text }, ["title"]), answer: ref("Issue") },
  [`GET ${ISSUE}`]: { answer: ref("Issue") },
  [`PATCH ${ISSUE}`]: { answer: ref("Issue") },
  [`DELETE ${ISSUE}`]: {},
  [`POST ${ISSUE}/cancel`]: {},
  [`POST ${ISSUE}/lock`]: {},
  [`GET ${ISSUE}/labels`]: { answer: list(text) },
  [`GET ${ISSUE}/comments`]: { answer: list(ref("Comment")) },
  [`GET ${ISSUE}/votes`]: { more: { deprecated: true } },
};
const forge = linkerOf(FORGE, SCHEMAS);
const inRepo = { owner: request("owner"), repo: request("repo") };

describe("after a success", () => {
  it("opens a listed thing by the key that its path takes, with the request's own values", () => {
    const [first] = forge(`GET ${REPO}/issues`);
    expect(first).toEqual({
      to: `GET ${ISSUE}`,
      with: { ...inRepo, issue_number: answer("number") },
      why: "Get an issue. For the first issue, or any above.",
    });
  });

  it("takes the whole of an address from one place", () => {
    expect(forge(`GET ${REPO}/forks`)[0]).toMatchObject({
      to: `GET ${REPO}`,
      with: { owner: answer("owner", "login"), repo: answer("name") },
    });
  });

  it("offers the read first after a create", () => {
    expect(forge(`POST ${REPO}/issues`)[0]).toMatchObject({
      to: `GET ${ISSUE}`,
      with: { issue_number: answer("number") },
    });
  });

  it("prefers a part that the answer only counts to one that it lists", () => {
    const shown = targets(forge(`GET ${ISSUE}`)).slice(0, 3);
    expect(shown[0]).toBe(`GET ${ISSUE}/comments`);
    expect(shown).toContain(`PATCH ${ISSUE}`);
    expect(shown).not.toContain(`GET ${ISSUE}/labels`);
  });

  it("follows a nested thing", () => {
    expect(forge(`GET ${ISSUE}`).find(({ to }) => to === "GET /users/{username}")?.with).toEqual({
      username: answer("author", "login"),
    });
  });

  it("leads from a delete to what is left", () => {
    expect(targets(forge(`DELETE ${ISSUE}`))).toEqual([`GET ${REPO}/issues`]);
  });

  it.each<[string, object | undefined, string[]]>([
    ["an answer that the spec leaves out", undefined, ["name"]],
    ["bare names", object({ pod_names: list(text) }), ["pod_names", "0"]],
    [
      "metadata",
      object({ items: list(object({ metadata: object({ name: text }) })) }),
      ["items", "metadata", "name"],
    ],
  ])("finds the key in %s", (_, schema, path) => {
    const links = linkerOf({ "GET /pods": { answer: schema }, "GET /pods/{name}": {} });
    expect(links("GET /pods")).toMatchObject([{ to: "GET /pods/{name}", with: { name: answer(...path) } }]);
  });

  it("gets through schemas that include themselves", () => {
    const Node = {
      anyOf: [ref("Node"), object({ id: text, next: ref("Node"), children: list(ref("Node")) })],
    };
    const links = linkerOf(
      { "GET /nodes": { answer: list(ref("Node")) }, "GET /nodes/{id}": { answer: ref("Node") } },
      { Node },
    );
    expect(links("GET /nodes")).toMatchObject([{ to: "GET /nodes/{id}", with: { id: answer("id") } }]);
  });

  it("changes nothing that an answer only mentions", () => {
    const links = linkerOf({ ...FORGE, "PATCH /users/{username}": {} }, SCHEMAS);
    expect(targets(links(`GET ${ISSUE}`))).not.toContain("PATCH /users/{username}");
  });

  it("never leads to itself, or to what is destructive, deprecated or excluded", () => {
    const without = linkerOf(FORGE, SCHEMAS, [`PATCH ${ISSUE}`]);
    const barred = [`DELETE ${ISSUE}`, `POST ${ISSUE}/cancel`, `GET ${ISSUE}/votes`, `PATCH ${ISSUE}`];
    for (const route of Object.keys(FORGE).filter((one) => one !== `PATCH ${ISSUE}`)) {
      const links = targets(without(route));
      expect(links.length).toBeLessThanOrEqual(6);
      expect(links.filter((to) => to === route || barred.includes(to ?? ""))).toEqual([]);
    }
  });

  it("has a link for each list of a search", () => {
    const kinds = ["ant", "bee", "cat", "dog", "eel", "fox", "gnu"];
    const links = linkerOf(
      {
        "GET /search": {
          answer: object(Object.fromEntries(kinds.map((kind) => [kind, object({ items: list(ref(kind)) })]))),
        },
        ...Object.fromEntries(kinds.map((kind) => [`GET /${kind}/{id}`, { answer: ref(kind) }])),
      },
      Object.fromEntries(kinds.map((kind) => [kind, object({ id: text })])),
    );
    expect(links("GET /search").map((link) => link.with.id)).toEqual(
      kinds.map((kind) => answer(kind, "items", "id")),
    );
  });

  it("says which kind of ID it gives to an argument that takes several", () => {
    const links = linkerOf({
      "GET /bands/{id}": { answer: object({ id: text }) },
      "GET /fans/{id}": { answer: object({ id: text }) },
      "PUT /watchlist": {
        query: {
          "type!": { ...text, enum: ["band", "fan"] },
          "ids!": { ...text, description: "Band or fan IDs." },
        },
      },
      "GET /fans": { answer: list(object({ id: text })) },
    });
    expect(links("GET /fans").find(({ to }) => to === "PUT /watchlist")?.with).toEqual({
      type: { value: "fan" },
      ids: answer("id"),
    });
  });

  it("links methods that share no path", () => {
    const channel = { ...text, description: "The room's ID." };
    const links = linkerOf({
      "GET /rooms.list": { answer: object({ channels: list(object({ id: text })) }) },
      "GET /rooms.info": { query: { channel }, answer: object({ channel: object({ id: text }) }) },
    });
    expect(links("GET /rooms.list")[0]).toMatchObject({
      to: "GET /rooms.info",
      with: { channel: answer("channels", "id") },
    });
  });

  it("goes by nesting alone where there is no ID", () => {
    expect(targets(linkerOf({ "GET /player": {}, "PUT /player/pause": {} })("GET /player"))).toEqual([
      "PUT /player/pause",
    ]);
  });

  it("puts the spec's own links first", () => {
    const parameters = { "path.id": "$response.body#/boss/0", lang: "$request.query.lang", view: "full" };
    const links = linkerOf({
      "GET /teams/{id}": {
        query: { lang: text },
        response: {
          links: {
            boss: { operationId: "one", parameters, description: "Who leads it." },
            no: { operationId: "drop" },
          },
        },
      },
      "PATCH /teams/{id}": {},
      "DELETE /teams/{id}": { id: "drop" },
      "GET /people/{id}": { id: "one", query: { lang: text, view: text } },
    })("GET /teams/{id}");
    expect(targets(links)).toEqual(["GET /people/{id}", "PATCH /teams/{id}"]);
    expect(links[0]).toMatchObject({
      with: { id: answer("boss", "0"), lang: request("lang"), view: { value: "full" } },
      why: "Who leads it.",
    });
  });
});

describe("one thing's ID never goes to another", () => {
  it("though both are called id", () => {
    const links = linkerOf({
      "GET /cats/{id}": { answer: object({ id: text }) },
      "GET /dogs/{id}": {},
      "GET /cats": { answer: list(object({ id: text })) },
    });
    expect(targets([...links("GET /cats"), ...links("GET /cats/{id}")])).not.toContain("GET /dogs/{id}");
  });

  it("though a list of members holds memberships", () => {
    const links = linkerOf(
      {
        "GET /members/{id}": { answer: ref("Member") },
        "GET /clubs/{id}/members": { answer: list(ref("Seat")) },
      },
      { Member: object({ id: text }), Seat: object({ id: text, member_id: text }) },
    );
    expect(links("GET /clubs/{id}/members")[0]).toMatchObject({
      to: "GET /members/{id}",
      with: { id: answer("member_id") },
    });
  });

  it("though two owners have things of one name", () => {
    const links = linkerOf({
      "GET /posts/{post_id}/comments": { answer: list(object({ id: text })) },
      "GET /photos/{photo_id}/comments/{id}": {},
    });
    expect(links("GET /posts/{post_id}/comments")).toEqual([]);
  });

  it("though a query on one thing lists others", () => {
    const links = linkerOf({
      "GET /tables/{id}": {},
      "POST /tables/{id}/query": { answer: object({ results: list(object({ id: text })) }) },
    });
    expect(links("POST /tables/{id}/query")).toMatchObject([{ with: { id: request("id") } }]);
  });

  it("nor an ID where a number is wanted", () => {
    const links = linkerOf({
      "GET /issues": { answer: list(object({ id: integer })) },
      "GET /issues/{number}": {},
    });
    expect(links("GET /issues")).toEqual([]);
  });
});

describe("after a 202", () => {
  const job = { "GET /jobs/{id}": { answer: object({ id: text, status: text }) } };

  it.each<[string, Sketch, object]>([
    ["a job that the answer names", { answer: object({ job_id: text }) }, answer("job_id")],
    ["a job that the answer is", { answer: object({ id: text, status: text }) }, answer("id")],
  ])("asks after %s", (_, sketch, id) => {
    const links = linkerOf({
      ...job,
      "GET /sites/{id}": {},
      "POST /sites/{id}/rebuild": { status: 202, ...sketch },
    });
    expect(links("POST /sites/{id}/rebuild", "accepted")).toMatchObject([
      { to: "GET /jobs/{id}", with: { id } },
    ]);
  });

  it("prefers a thing's status to the thing", () => {
    const links = linkerOf({
      "POST /exports": { status: 202, answer: object({ id: text }) },
      "GET /exports/{id}": {},
      "GET /exports/{id}/status": {},
    });
    expect(targets(links("POST /exports", "accepted"))).toEqual(["GET /exports/{id}/status"]);
  });

  it("reads the thing again where there is no job", () => {
    const links = linkerOf({ "GET /sites/{id}": {}, "POST /sites/{id}/rebuild": { status: 202 } });
    expect(links("POST /sites/{id}/rebuild", "accepted")).toMatchObject([
      { to: "GET /sites/{id}", with: { id: request("id") } },
    ]);
  });
});

describe("after a failure", () => {
  it("searches for what was not found, from the inside out", () => {
    expect(forge(`GET ${ISSUE}`, "missing")).toEqual([
      { to: `GET ${REPO}/issues`, with: inRepo, why: "Find the right issue." },
      { to: "GET /search/repos", with: {}, why: "Find the right repo." },
    ]);
  });

  it.each([
    [`POST ${REPO}/issues`, `GET ${REPO}/issues`],
    [`PATCH ${ISSUE}`, `GET ${ISSUE}`],
    [`DELETE ${ISSUE}`, `GET ${ISSUE}`],
    [`POST ${ISSUE}/lock`, `GET ${ISSUE}`],
  ])("checks on %s with %s", (write, read) => {
    expect(forge(write, "unknown")).toMatchObject([{ to: read, with: inRepo }]);
  });

  it("narrows the check by the write's IDs", () => {
    const links = linkerOf({
      "POST /spaces/{id}/posts": {},
      "GET /posts": { query: { space_id: text } },
      "GET /spaces/{id}": {},
    });
    expect(links("POST /spaces/{id}/posts", "unknown")).toMatchObject([
      { to: "GET /posts", with: { space_id: request("id") } },
    ]);
  });

  it("never checks with a write", () => {
    const links = linkerOf({ "POST /guests/{id}/view": {}, "PATCH /guests/{id}": {} });
    expect(links("PATCH /guests/{id}", "unknown")).toEqual([]);
  });
});
