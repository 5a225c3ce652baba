import { describe, expect, it } from "vitest";
import { mapValues } from "../../src/runtime/text/json.js";
import { endpointOf, endpointsOf, flag, integer, list, object, ref, type Sketch, text } from "./spec.js";

const meanings = (operations: Record<string, Sketch>, schemas?: object) =>
  mapValues(endpointsOf(operations, schemas), ({ role, resource }) => `${role} ${resource}`);

/** Routes with nothing else said about them must come out as given. */
const expectMeanings = (wanted: Record<string, string>) =>
  expect(meanings(mapValues(wanted, () => ({})))).toEqual(wanted);

describe("role and thing", () => {
  it("reads bare REST paths", () => {
    expectMeanings({
      "GET /api/v2/categories": "list category",
      "POST /api/v2/categories": "create category",
      "GET /api/v2/categories/{id}": "get category",
      "POST /api/v2/categories/{id}": "update category",
      "DELETE /api/v2/categories/{id}": "delete category",
      "POST /api/v2/categories/{id}/feature": "act category",
      "POST /api/v2/categories/{id}/send": "act category",
      "POST /api/v2/categories/{id}/check-in": "act category",
      "POST /api/v2/categories/search": "list category",
      "GET /api/v2/categories/slug/{slug}": "get category",
      "GET /api/v2/categories/{id}/line-items.json": "list line item",
      "POST /api/v2/jobs/{id}:retry": "act job",
      "GET /api/v2/jobs/latest": "get job",
      "POST /groups/{id}/acme.model.renew": "act group",
      "POST /groups/{id}/owners/$ref": "create owner",
    });
  });

  it("reads methods that are named in the path", () => {
    expectMeanings({
      "GET /rooms.list": "list room",
      "GET /rooms.info": "get room",
      "POST /rooms.setTopic": "update room",
      "POST /rooms.kick": "act room",
      "POST /rooms.postMessage": "create message",
      "POST /#Action=ListQueues": "list queue",
      "POST /#X-Amz-Target=Db_2012.DeleteTable": "delete table",
      "POST /createInvoice": "create invoice",
      "POST /archiveInvoice": "act invoice",
    });
  });

  it("falls back on the ID where the path names nothing", () => {
    expect(
      meanings({
        "GET /v1/{name}": { id: "print.projects.jobs.get" },
        "POST /v1/{name}:cancel": { id: "print.projects.jobs.cancel" },
      }),
    ).toEqual({ "GET /v1/{name}": "get job", "POST /v1/{name}:cancel": "act job" });
  });

  it("takes the whole name from the schema, and tells namesakes apart", () => {
    const resource = object({ id: integer });
    expect(
      meanings(
        {
          "GET /repos/{repo}": { summary: "Get a repository", answer: ref("FullRepository") },
          "GET /search/repos": { answer: list(ref("FullRepository")) },
          "GET /pulls/{id}": { summary: "Get a pull request", answer: ref("pull-request") },
          "GET /pulls/latest": { answer: ref("pull-request") },
          "GET /checkout/sessions/{id}": { answer: ref("checkout.session") },
          "DELETE /login/sessions/{id}": {},
          "GET /login/sessions/{id}": { answer: ref("login.session") },
          "GET /configmaps": { summary: "List config maps" },
        },
        {
          FullRepository: resource,
          "pull-request": resource,
          "checkout.session": resource,
          "login.session": resource,
        },
      ),
    ).toEqual({
      "GET /repos/{repo}": "get repository",
      "GET /search/repos": "list repository",
      "GET /pulls/{id}": "get pull request",
      "GET /pulls/latest": "get pull request",
      "GET /checkout/sessions/{id}": "get checkout session",
      "DELETE /login/sessions/{id}": "delete login session",
      "GET /login/sessions/{id}": "get login session",
      "GET /configmaps": "list config map",
    });
  });

  it("does not take a thing's name for a verb", () => {
    expect(endpointOf("POST /posts/{id}/hide", { id: "hidePost" })).toMatchObject({
      role: "act",
      resource: "post",
    });
    expect(endpointOf("GET /lists/{id}", { id: "listIdGet", summary: "List lookup" }).role).toBe("get");
  });
});

describe("summary", () => {
  it.each<[string, Sketch, string]>([
    ["GET /pets", { summary: "list <b>all</b> pets" }, "List all pets."],
    ["GET /pets", { more: { description: "Lists pets. Sorted by age." } }, "Lists pets."],
    ["GET /pets", { id: "getPets", summary: "getPets", more: { description: "Every pet." } }, "Every pet."],
    ["GET /pets", { id: "findPetsByStatus" }, "Find pets by status."],
    ["GET /people", {}, "List people."],
    ["DELETE /orders/{id}", {}, "Delete an order."],
    ["POST /users/{id}/suspend", {}, "Suspend a user."],
  ])("%s %j", (route, sketch, summary) => expect(endpointOf(route, sketch).summary).toBe(summary));
});

describe("whose ID an argument holds", () => {
  const things = (route: string, sketch: Sketch = {}) => {
    const endpoints = endpointsOf(
      {
        "GET /spaces/{id}": {},
        "GET /members/{id}": { answer: ref("Member") },
        "GET /rooms.info": {
          query: { channel: { ...text, description: "ID of the room." } },
          answer: object({ ok: flag, channel: object({ id: text }) }),
        },
        "POST /notes.delete": { body: object({ channel: text, ts: text }) },
        [route]: sketch,
      },
      { Member: object({ id: text }) },
    );
    return mapValues(endpoints[route]?.fields ?? {}, (field) => field.resource);
  };

  it.each<[string, Sketch, object]>([
    ["GET /spaces/{id}/posts/{slug}", {}, { id: "space", slug: "post" }],
    ["PUT /spaces/{space}/admins/{member_id}", {}, { space: "space", member_id: "member" }],
    ["GET /repos/{owner}/{repo}", {}, { owner: undefined, repo: "repo" }],
    ["GET /spaces/{id}/{field}", {}, { id: "space", field: undefined }],
    [
      "GET /members",
      { query: { ids: list(text), spaceId: text, q: text } },
      { ids: "member", spaceId: "space", q: undefined },
    ],
    [
      "GET /posts",
      { query: { parent_space_id: text, trace_id: text } },
      { parent_space_id: "space", trace_id: undefined },
    ],
    [
      "POST /spaces",
      { body: object({ id: text, member_ids: list(text) }) },
      { id: undefined, member_ids: "member" },
    ],
    [
      "POST /gifts",
      { body: object({ giver_id: text }), answer: object({ id: text, giver: ref("Member") }) },
      { giver_id: "member" },
    ],
    [
      "POST /notes.update",
      { body: object({ channel: text, ts: text, text }) },
      { channel: "room", ts: "note", text: undefined },
    ],
    [
      "GET /posts",
      { query: { member: flag, space: { ...text, enum: ["a"] } } },
      { member: undefined, space: undefined },
    ],
  ])("%s %#", (route, sketch, wanted) => expect(things(route, sketch)).toStrictEqual(wanted));
});

describe("dates", () => {
  it.each<[string, object, string | undefined]>([
    ["anything", { ...text, format: "date" }, "date"],
    ["anything", { ...text, format: "date-time" }, "date-time"],
    ["anything", { ...integer, format: "unix-time" }, "unix"],
    ["since", { ...integer, description: "A Unix timestamp." }, "unix"],
    ["after", { ...integer, description: "Milliseconds since the epoch." }, "unix-ms"],
    ["start_date", { ...text, description: "As YYYY-MM-DD." }, "date"],
    ["updatedAfter", { ...text, description: "An ISO 8601 timestamp." }, "date-time"],
    ["from", { ...text, example: "2024-05-01" }, "date"],
    ["since", integer, undefined],
    ["from", { ...text, description: "The sender." }, undefined],
    ["date", { ...text, description: "As DD/MM/YYYY." }, undefined],
    ["time_zone", { ...text, description: "For the ISO 8601 time." }, undefined],
    ["time", { ...text, description: "An ISO 8601 duration." }, undefined],
    ["time", { ...text, description: "A Unix timestamp, or a phrase such as 'in an hour'." }, undefined],
    ["version", { ...text, example: "2024-05-01" }, undefined],
  ])("%s %j", (name, schema, date) => {
    expect(endpointOf("GET /events", { query: { [name]: schema } }).fields[name]?.date).toBe(date);
  });
});

describe("writes that may be sent again", () => {
  it.each([
    ["PUT /notes/{id}", true],
    ["DELETE /notes/{id}", true],
    ["PUT /notes/{id}/title", true],
    ["PATCH /notes/{id}", undefined],
    ["POST /notes/{id}", undefined],
    ["DELETE /queue/head", undefined],
    ["DELETE /queue/{position}", undefined],
    ["PUT /counters/{id}/increment", undefined],
    ["GET /notes/{id}", undefined],
  ])("%s", (route, repeatable) => expect(endpointOf(route).repeatable).toBe(repeatable));

  it("asks no one for an idempotency key", () => {
    const parameters = [{ name: "Idempotency-Key", in: "header", required: true, schema: text }];
    const endpoint = endpointOf("POST /payments", { more: { parameters } });
    expect(endpoint.idempotencyHeader).toBe("Idempotency-Key");
    expect(endpoint.fields.Idempotency_Key).not.toHaveProperty("required");
  });
});

it("leaves out the keys that have nothing to say", () => {
  expect(Object.keys(endpointOf("GET /health"))).toEqual([
    "id",
    "method",
    "path",
    "summary",
    "risk",
    "role",
    "resource",
    "fields",
  ]);
});

it("keeps an operation's server and answer types", () => {
  const more = { servers: [{ url: "http://127.0.0.1:9/files" }] };
  expect(endpointOf("GET /files", { answer: list(text), more })).toMatchObject({
    baseUrl: "http://127.0.0.1:9/files",
    responseTypes: ["application/json"],
  });
});
