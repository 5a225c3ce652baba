import { describe, expect, it } from "vitest";
import { inferEndpoints } from "../../../src/infer/endpoints.js";
import { findThings } from "../../../src/infer/links/ranked-resources.js";
import { inferEntityFields } from "../../../src/infer/resources/entity.js";
import { apiOf, integer, list, object, text } from "../spec.js";

describe("things", () => {
  const things = findThings(
    apiOf({
      "GET /audits": {},
      "GET /old-spaces/spaces": { more: { deprecated: true } },
      "GET /members/{id}/spaces": {},
      "GET /spaces": {},
      "GET /spaces/{id}": {},
      "GET /spaces/{id}/posts": {},
      "GET /spaces/{id}/posts/{post_id}": {},
      "POST /comments.create": { body: object({ post_id: text }, ["post_id"]) },
      "GET /hens/{id}/eggs": {},
      "GET /eggs/{id}/hens": {},
    }),
  );
  const resource = (name: string) => things.find((one) => one.name === name);

  it("come by how much depends on them, not by their place in the spec", () => {
    expect(things.slice(0, 2).map(({ name }) => name)).toEqual(["space", "post"]);
    expect(resource("space")?.references).toBe(3);
  });

  it("nest by path and by required ID, and never in a circle", () => {
    expect(["space", "post", "comment"].map((name) => resource(name)?.parent)).toEqual([
      undefined,
      "space",
      "post",
    ]);
    expect([resource("egg")?.parent, resource("hen")?.parent]).toEqual(["hen", undefined]);
  });

  it("have their plainest endpoint first and the deprecated last", () => {
    expect(resource("space")?.endpoints.list.map(({ path }) => path)).toEqual([
      "/spaces",
      "/members/{id}/spaces",
      "/old-spaces/spaces",
    ]);
  });
});

describe("entity fields", () => {
  it.each<[string, object, Record<string, object>, object]>([
    [
      "plain",
      { id: integer, slug: text, name: text },
      { q: text },
      { id: "id", labels: ["name", "slug"], query: "q" },
    ],
    ["prefixed", { PetId: text, PetName: text }, {}, { id: "PetId", labels: ["PetName"] }],
    [
      "wrapped",
      { id: text, attributes: object({ title: text }) },
      {},
      { id: "id", labels: ["attributes.title"] },
    ],
    ["a job title", { uuid: text, name: text, title: text }, {}, { id: "uuid", labels: ["name"] }],
    [
      "a filter on the one label",
      { id: text, name: text },
      { name: text },
      { id: "id", labels: ["name"], query: "name" },
    ],
    [
      "a filter on one of two",
      { id: text, name: text, slug: text },
      { name: text },
      { id: "id", labels: ["name", "slug"] },
    ],
    ["its keeper's login", { id: text, name: text, username: text }, {}, { id: "id", labels: ["name"] }],
    ["only a login", { id: text, login: text }, {}, { id: "id", labels: ["login"] }],
    ["nothing to go by", { size: integer }, {}, { labels: [] }],
  ])("%s", (_, item, query, wanted) => {
    const api = apiOf({ "GET /pets": { query, answer: object({ data: list(object(item)) }) } });
    const found = inferEndpoints(api).map((endpoint, at) =>
      inferEntityFields(api.operations[at], endpoint, api.schemas),
    );
    expect(found).toEqual([wanted]);
  });
});
