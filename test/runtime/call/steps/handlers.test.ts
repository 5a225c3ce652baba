import { randomBytes, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { Failure } from "../../../../src/runtime/failure.js";
import { DROP_CONNECTION, Reply } from "../../../support/api.js";
import { startRuntime } from "../../../support/runtime.js";
import { startTracker } from "../../../support/start-tracker.js";

const start = (risk: string, handler, options = {}) =>
  startTracker(`handler: run\nrisk: ${risk}\ninputs: { title: {}, text: {} }`, { handler, ...options });

test("all reads every page, and many requests at once wait their turn", async () => {
  const { run } = await start(
    "read",
    async (_, { api, all }) =>
      Promise.all(
        (await all("listTickets")).map(async ({ id }) => (await api.getTicket({ ticket_id: id })).id),
      ),
    { count: 45 },
  );
  expect((await run()).data).toEqual(Array.from({ length: 45 }, (_, index) => index + 1));
});

test("a handler that only writes runs once, with no limit on its writes", async () => {
  let runs = 0;
  const { run, sent } = await start("write", async (_, { api }) => {
    runs++;
    for (let count = 0; count < 30; count++) await api.addNote({ ticket_id: 1, text: "Hi" });
  });
  await run();
  expect([runs, sent().length]).toEqual([1, 30]);
});

test("requests that were not awaited are reported, not sent after the result", async () => {
  const { run, sent } = await start(
    "write",
    (_, { api }) =>
      void api
        .getTicket({ ticket_id: 1 })
        .then(() => api.addNote({ ticket_id: 1, text: "Hi" }))
        .catch(() => {}),
  );
  expect((await run()).warnings).toEqual([expect.stringContaining("without awaiting 1 of its requests")]);
  expect(sent()).toEqual([]);
});

describe("a guarded handler", () => {
  test("its preview follows a write's response into later writes", async () => {
    const { run, follow, api } = await start("destructive", async (_, { api }) => {
      const made = await api.createTicket({ title: "Both" });
      if (made?.id) await api.deleteTicket({ ticket_id: 1 });
      await api.addNote({ ticket_id: made.id, text: `Replaces 1 as ${made.id}.` });
    });
    const { summary, data, next } = await run();
    expect(summary).toContain('Delete a ticket: ticket "Ticket 1"');
    expect(data.requests[2].arguments).toEqual({
      ticket_id: "(id from createTicket)",
      text: "Replaces 1 as (id from createTicket).",
    });
    expect((await follow(next[0])).isError).toBeUndefined();
    expect(api.writes()[2].body).toEqual({ text: "Replaces 1 as 101." });
  });

  test("a write that was not shown stops it, whatever it catches, and going on repeats nothing", async () => {
    const { run, follow, sent } = await start("destructive", async (_, { api }) => {
      const made = await api.createTicket({ title: "Both" });
      if (made.id === 101) await api.deleteTicket({ ticket_id: 2 }).catch(() => {});
      await api.addNote({ ticket_id: 1, text: "Done" }).catch(() => {});
      return "finished";
    });
    const stopped = await follow((await run()).next[0]);
    expect(stopped).toMatchObject({ isError: true, outcome: "partial" });
    expect(sent()).toEqual(["POST /tickets"]);
    expect((await follow(stopped.next[0])).data).toBe("finished");
    expect(sent()).toEqual(["POST /tickets", "DELETE /tickets/2", "POST /tickets/1/notes"]);
  });

  test("a placeholder covers only the value that the write gives", async () => {
    const { run, follow, sent } = await start("destructive", async (_, { api }) => {
      const { id } = await api.createTicket({ title: "Scratch" });
      await api.deleteTicket({ ticket_id: typeof id === "number" ? 1 : id });
    });
    expect((await follow((await run()).next[0])).isError).toBe(true);
    expect(sent()).toEqual(["POST /tickets"]);
  });

  test("a request that fails before any write is held fails the call, not just the trial", async () => {
    const { run } = await start("destructive", (_, { api }) =>
      Promise.all([api.getTicket({ ticket_id: 9 }), api.deleteTicket({ ticket_id: 1 })]),
    );
    expect(await run()).toMatchObject({ errorCategory: "not_found", outcome: "not_applied" });
  });

  test("a stop waits for the writes under way, and reports them", async () => {
    const { run, tracker } = await start("write", async (_, { api }) => {
      const slow = api.addNote({ ticket_id: 1, text: "Slow" });
      await sleep(20);
      await Promise.all([slow, api.updateTicket({ ticket_id: 2, state: "deleted" })]);
    });
    tracker.intercept = ({ method }) => (method === "POST" ? sleep(100) : undefined);
    const { completed, data } = await run();
    expect(completed).toEqual([expect.stringContaining("addNote")]);
    expect(data.requests).toMatchObject([{ method: "PATCH" }]);
  });

  test("its clock and its random values stay as they were in the preview", async () => {
    const stamp = () =>
      [
        Date.now(),
        new Date().toISOString(),
        Math.random(),
        randomUUID(),
        crypto.randomUUID(),
        randomBytes(4).toString("hex"),
      ].join();
    const { run, follow, api } = await start("destructive", (_, { api }) =>
      Promise.all(
        [1, 2].map(async (ticket_id) =>
          api.addNote({ ticket_id, text: `${(await api.getTicket({ ticket_id })).id} ${stamp()}` }),
        ),
      ),
    );
    const { data, next } = await run();
    await sleep(5);
    await follow(next[0]);
    const texts = (requests) => requests.map(({ body }) => body.text).sort();
    expect(texts(api.writes())).toEqual(texts(data.requests));
    expect(texts((await run()).data.requests)).not.toEqual(texts(data.requests));
  });

  test("waiting for its own write ends the trial, and works in the real run", async () => {
    const { run, follow, tracker } = await start("destructive", async (_, { api }) => {
      const deadline = Date.now() + 5000;
      for (
        let page = await api.listTickets();
        page.length > 0 && Date.now() < deadline;
        page = await api.listTickets()
      )
        for (const { id } of page) await api.deleteTicket({ ticket_id: id });
    });
    const { data, next, warnings } = await run();
    expect(data.requests).toHaveLength(3);
    expect(warnings[0]).toContain("More may follow");
    expect((await follow(next[0])).warnings).toBeUndefined();
    expect(tracker.tickets.size).toBe(0);
  });

  test("one of risk write gets a preview for an operation that cannot be undone", async () => {
    const { call, follow, api } = await startRuntime({
      spec: { paths: { "/site/rollback": { post: { operationId: "rollbackSite" } } } },
      manifest: "tools: { undo: { usecase: Undo., handler: undo, risk: write } }",
      handlers: { undo: (_, { api }) => api.rollbackSite() },
    });
    const { summary, next } = await call("undo");
    expect([summary, api.requests]).toEqual([expect.stringContaining("needs confirmation"), []]);
    await follow(next[0]);
    expect(api.requests).toHaveLength(1);
  });
});

describe("resuming a handler", () => {
  const fileAndNote = async ({ title, text }, { api }) => {
    const { length } = await api.listTickets();
    const made = await api.createTicket({ title: `${title} ${length + 1} ${Date.now()}` });
    return api.addNote({ ticket_id: made.id, text });
  };
  const refuseText =
    (text: string) =>
    ({ body }) =>
      body?.text === text ? new Reply(422) : undefined;

  test("it sees what it read before, so it repeats no write, and takes a corrected argument", async () => {
    const { run, tracker, sent } = await start("write", fileAndNote);
    tracker.intercept = refuseText("bad");
    const [{ arguments: resume }] = (await run({ title: "New", text: "bad" })).next;
    expect((await run({ ...resume, title: "Other" })).message).toContain("leaves out a write");
    expect((await run({ ...resume, text: "good" })).data.text).toBe("good");
    expect(sent()).toEqual(["POST /tickets", "POST /tickets/101/notes", "POST /tickets/101/notes"]);
  });

  test("a failure that it caught and worked around is not tried again", async () => {
    const { run, follow, tracker, api } = await start("write", async (_, { api }) => {
      await api.addNote({ ticket_id: 1, text: "first" }).catch((error) => {
        if (!(error instanceof Failure) || error.refusal.status !== 422) throw error;
        return api.addNote({ ticket_id: 1, text: "instead" });
      });
      await api.addNote({ ticket_id: 2, text: "last" });
    });
    tracker.intercept = ({ body }) => ({ first: new Reply(422), last: new Reply(409) })[body.text];
    const { next } = await run();
    tracker.intercept = () => undefined;
    await follow(next[0]);
    expect(api.writes().map(({ body }) => body.text)).toEqual(["first", "instead", "last", "last"]);
  });

  test("a write that may have been applied is not sent again", async () => {
    const { run, follow, tracker, sent } = await start("write", async (_, { api }) => {
      for (const ticket_id of [1, 2]) await api.addNote({ ticket_id, text: "Hi" });
    });
    tracker.intercept = ({ path }) => (path === "/tickets/1/notes" ? DROP_CONNECTION : undefined);
    const failure = await run();
    expect(failure.outcome).toBe("unknown");
    expect((await follow(failure.next[0])).warnings[0]).toContain("was not sent again");
    expect(sent()).toEqual(["POST /tickets/1/notes", "POST /tickets/2/notes"]);
  });
});
