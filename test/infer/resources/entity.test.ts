import { describe, expect, it } from "vitest";
import { inferEndpoints } from "../../../src/infer/endpoints.js";
import { inferQuery, inferRecord } from "../../../src/infer/resources/entity.js";
import { apiOf, integer, list, object, text } from "../spec.js";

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
    [
      "a name in two parts",
      { id: text, firstName: text, lastName: text },
      {},
      { id: "id", labels: ["{firstName} {lastName}"] },
    ],
    ["nothing to go by", { size: integer }, {}, { labels: [] }],
  ])("%s", (_, item, query, wanted) => {
    const api = apiOf({ "GET /pets": { query, answer: object({ data: list(object(item)) }) } });
    const [endpoint] = inferEndpoints(api);
    const { id, labels } = inferRecord(endpoint, api);
    expect({ id, labels, query: inferQuery(endpoint, labels, api.schemas) }).toEqual(wanted);
  });
});
