import { describe, expect, it } from "vitest";
import { findThings } from "../../../src/infer/links/ranked-resources.js";
import { apiOf, object, text } from "../spec.js";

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
