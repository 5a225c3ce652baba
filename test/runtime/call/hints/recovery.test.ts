import { describe, expect, it } from "vitest";
import { integer, list, object, ref, type Sketch, text } from "../../../infer/spec.js";
import { DROP_CONNECTION, Reply } from "../../../support/api.js";
import { startServer } from "./server.js";

describe("after a 202", () => {
  const operations = {
    "GET /jobs/{id}": { answer: object({ id: text, status: text }) },
    "GET /sites/{id}": {},
    "POST /sites/{id}/publish": { status: 202 },
  };
  const publish = async (reply: Reply) =>
    (await startServer({ operations })).send("POST /sites/{id}/publish", { id: "s" }, reply);

  it.each([
    ["the response names", new Reply(202, { job_id: "j" })],
    ["the response is", new Reply(202, { id: "j", status: "queued" })],
    ["a header points at", new Reply(202, undefined, { location: "/jobs/j" })],
  ])("polls the job that %s", async (_, reply) => {
    expect(await publish(reply)).toMatchObject({
      summary: expect.stringMatching(/^Accepted, but not finished yet/),
      next: [{ arguments: { operation: "GET /jobs/{id}", arguments: { id: "j" } } }],
    });
  });

  it("does not say that work is unfinished where there is nothing to poll", async () => {
    const { summary, next } = await publish(new Reply(202));
    expect({ summary, next }).toEqual({ summary: "Accepted: Publish a site (site s).", next: undefined });
  });

  it("prefers a resource's status to the resource", async () => {
    const { hints } = await startServer({
      operations: {
        "POST /exports": { status: 202, answer: object({ id: text }) },
        "GET /exports/{id}": {},
        "GET /exports/{id}/status": {},
      },
    });
    expect(await hints("POST /exports", {}, new Reply(202, { id: "e" }))).toEqual([
      ["GET /exports/{id}/status", { id: "e" }],
    ]);
  });
});

describe("after a failure", () => {
  const schemas = {
    Repo: object({ id: integer, name: text }),
    Issue: object({ id: integer, number: integer }),
  };
  const REPO = "/repos/{owner}/{repo}";
  const ISSUE = `${REPO}/issues/{number}`;
  const operations: Record<string, Sketch> = {
    "GET /user/repos": { answer: list(ref("Repo")) },
    "GET /search/repos": { query: { "q!": text }, answer: object({ items: list(ref("Repo")) }) },
    [`GET ${REPO}`]: { answer: ref("Repo") },
    [`GET ${REPO}/issues`]: { answer: list(ref("Issue")) },
    [`POST ${REPO}/issues`]: { answer: ref("Issue") },
    [`GET ${ISSUE}`]: { answer: ref("Issue") },
    [`PATCH ${ISSUE}`]: {},
    [`POST ${ISSUE}/lock`]: {},
  };
  const inRepo = { owner: "acme", repo: "shop" };
  const seven = { ...inRepo, number: "7" };

  it("searches for what was not found, from the inside out", async () => {
    const { send } = await startServer({ operations, schemas });
    expect((await send(`GET ${ISSUE}`, seven, new Reply(404))).next).toMatchObject([
      { arguments: { operation: `GET ${REPO}/issues`, arguments: inRepo }, why: "Find the right issue." },
      { arguments: { operation: "GET /search/repos" }, needs: ["q"], why: "Find the right repo." },
    ]);
  });

  it.each([
    [`POST ${REPO}/issues`, `GET ${REPO}/issues`, inRepo],
    [`PATCH ${ISSUE}`, `GET ${ISSUE}`, seven],
    [`POST ${ISSUE}/lock`, `GET ${ISSUE}`, seven],
  ])("checks on %s with %s", async (write, read, values) => {
    const { hints } = await startServer({ operations, schemas });
    expect(await hints(write, values, DROP_CONNECTION)).toEqual([[read, values]]);
  });

  it("narrows the check by the write's IDs", async () => {
    const { hints } = await startServer({
      operations: {
        "POST /spaces/{id}/posts": {},
        "GET /posts": { query: { space_id: text } },
        "GET /spaces/{id}": {},
      },
    });
    expect(await hints("POST /spaces/{id}/posts", { id: "s" }, DROP_CONNECTION)).toEqual([
      ["GET /posts", { space_id: "s" }],
    ]);
  });

  it("never checks with a write", async () => {
    const { hints } = await startServer({
      operations: { "POST /guests/{id}/view": {}, "PATCH /guests/{id}": {} },
    });
    expect(await hints("PATCH /guests/{id}", { id: "g" }, DROP_CONNECTION)).toEqual([]);
  });
});
