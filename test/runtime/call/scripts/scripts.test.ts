import { describe, expect, test } from "vitest";
import { DROP_CONNECTION, Reply } from "../../../support/api.js";
import { problemsOf } from "../../../support/runtime.js";
import { KEY, startTracker } from "./tracker.js";
import { TRACKER } from "./tracker-spec.js";

const entities = { user: { search: "users/list-all", labels: ["name"], holds: ["assignee_id"] } };

describe("a script", () => {
  test("counts over every page in TypeScript, and logs", async () => {
    const { read } = await startTracker();
    const result = await read(`
      interface Ticket { hours: number }
      const tickets = await all<Ticket>("listTickets", { state: "open" });
      console.log("read", tickets.length, { whole: true });
      return { hours: tickets.reduce((sum: number, t) => sum + t.hours, 0), kinds: new Set<number>(tickets.map((t) => t.hours)) };`);
    expect(result).toEqual({
      summary: "The script made 3 reads and 0 writes.",
      data: { hours: 45, kinds: [0, 1, 2] },
      logs: ['read 45 {"whole":true}'],
    });
  });

  test("takes names and dates, and an operation's name in any spelling", async () => {
    const { write, api } = await startTracker({ manifest: { entities } });
    const result = await write(`
      await api.listTickets({ since: "7d", state: "closed" });
      for (const id of [1, 2]) await api.updateTicket({ id, assignee_id: "Ada Whitlock" });
      return (await api.usersListAll()).length;`);
    expect(result).toMatchObject({ data: 2, resolved: { assignee_id: { id: "u1" } } });
    expect(api.writes().map(({ body }) => body)).toEqual([{ assignee_id: "u1" }, { assignee_id: "u1" }]);
    expect(Date.now() - Date.parse(api.requests[0].query.since)).toBeGreaterThan(6 * 86_400_000);
  });

  test("fails where a name matches nothing, instead of counting no rows", async () => {
    const { read } = await startTracker({ manifest: { entities } });
    const result = await read('return (await all("listTickets", { assignee_id: "nobody" })).length');
    expect(result).toMatchObject({ isError: true, errorCategory: "not_found", line: 1 });
  });

  test("writes, builds on the response and reads back, with each write sent once", async () => {
    const { write, api } = await startTracker();
    const result = await write(`
      const made = await api.createTicket({ title: "New" });
      await api.updateTicket({ id: 1, parent: made.id, title: \`See \${made.id}\` });
      return (await api.getTicket({ id: 1 })).title.split(" ")[1].length + (await api.getTicket({ id: made.id })).title;`);
    expect(result.data).toBe("2New");
    expect(api.writes().map(({ body }) => body)).toEqual([{ title: "New" }, { parent: 46, title: "See 46" }]);
  });

  test.each([
    "```js\nreturn 7\n```",
    "async () => {\n  return 7; // done\n};",
    "(async function () { return (await api.getTicket({ id: 7 })).id })()",
  ])("may come wrapped, as in %j", async (script) => {
    expect((await (await startTracker()).read(script)).data).toBe(7);
  });

  test("waits its turn with parallel requests", async () => {
    let [open, most] = [0, 0];
    const answer = async () => {
      most = Math.max(most, ++open);
      await new Promise((resolve) => setTimeout(resolve, 5));
      open--;
    };
    const { read } = await startTracker({ answer, variables: { STEP_CONCURRENCY: "3" } });
    const result = await read(
      "return (await Promise.all(Array.from({ length: 45 }, (_, at) => api.getTicket({ id: at + 1 })))).at(-1).id",
    );
    expect(result.data).toBe(45);
    expect(most).toBeLessThanOrEqual(3);
  });

  test("passes on an integer beyond 2^53 exactly, as text or as a BigInt", async () => {
    const { read, api } = await startTracker({
      answer: ({ path }) => (path === "/tickets/1" ? { id: "9007199254740993" } : {}),
    });
    const result = await read(`
      const { id } = await api.getTicket({ id: 1n });
      await api.getTicket({ id });
      await api.getTicket({ id: BigInt(id) + 2n });
      return BigInt(id) * 10n;`);
    expect(result.data).toBe("90071992547409930");
    expect(api.requests.map(({ path }) => path)).toEqual([
      "/tickets/1",
      "/tickets/9007199254740993",
      "/tickets/9007199254740995",
    ]);
  });

  test("can catch a failure, by the category that the manifest gives it", async () => {
    const { read } = await startTracker({ manifest: { errors: [{ status: [404], category: "business" }] } });
    const result = await read(
      "try { await api.getTicket({ id: 99 }) } catch (e) { return [e instanceof Error, e.errorCategory, e.status] }",
    );
    expect(result.data).toEqual([true, "business", 404]);
    expect(result.warnings).toEqual([expect.stringContaining("caught the failure of 1 request")]);
  });

  test("has a large result cut to the usual cap", async () => {
    const { read } = await startTracker();
    const result = await read("return Array.from({ length: 20000 }, (_, id) => ({ id, name: 'row' }))");
    expect(result.warnings).toEqual([expect.stringMatching(/^Too large: data is cut to \d+ of 20000 items/)]);
  });

  test("is hinted at by a list with more pages, and the hint works", async () => {
    const { call, follow } = await startTracker({
      manifest: { tools: { find: { usecase: "Find.", operation: "listTickets" } } },
    });
    const scriptHint = async (values) =>
      (await call("find", values)).next?.find((hint) => hint.arguments.script);
    expect((await follow(await scriptHint({ state: "open", page: 2 }))).data).toBe(45);
    expect(await scriptHint({ state: "closed" })).toBeUndefined();
  });
});

test("a tool that narrows its hints does not hint at a script", async () => {
  const tools = { find: { usecase: "Find.", operation: "listTickets", hints: false } };
  const { next } = await (await startTracker({ manifest: { tools } })).call("find");
  expect(next.map(({ tool }) => tool)).toEqual(["find"]);
});

describe("the gate", () => {
  test("shows more than 25 writes in one preview, and then sends just those", async () => {
    const { write, follow, api } = await startTracker();
    const script = (count) =>
      `for (const t of (await all("listTickets")).slice(0, ${count})) await api.updateTicket({ id: t.id, state: "closed" })`;
    const preview = await write(script(26));
    expect(api.writes()).toEqual([]);
    expect((await follow(preview.next[0])).summary).toMatch(/26 writes/);
    expect((await write(script(25))).summary).toMatch(/25 writes/);
    expect(api.writes()).toHaveLength(51);
  });

  test("freezes the clock and randomness at the preview", async () => {
    const { destroy, follow, api } = await startTracker();
    const preview = await destroy(
      "await api.updateTicket({ id: 1, title: Date.now() + ' ' + Math.random() }); await api.deleteTicket({ id: 2 })",
    );
    await follow(preview.next[0]);
    expect(api.writes().map(({ method }) => method)).toEqual(["PATCH", "DELETE"]);
    expect(JSON.stringify(preview.data)).toContain(api.writes()[0].body.title);
  });

  test("does not let a token serve another script, nor a script catch a stop", async () => {
    const { destroy, api } = await startTracker();
    const { confirm } = (await destroy("await api.deleteTicket({ id: 1 })")).next[0].arguments;
    await destroy("await api.deleteTicket({ id: 1 }); await api.deleteTicket({ id: 2 })", { confirm });
    expect(api.writes()).toEqual([]);
    const stopped = await destroy(`
      const made = await api.createTicket({ title: "A" });
      if (made.id === 46) try { await api.deleteTicket({ id: 1 }) } catch { await api.createTicket({ title: "B" }) }`);
    expect(stopped).toMatchObject({ isError: true, outcome: "partial" });
    expect(api.writes().map(({ body }) => body)).toEqual([{ title: "A" }]);
  });

  test("gives a failure's line and finished writes, and resumes a corrected script without repeating them", async () => {
    const { write, api } = await startTracker();
    const script = (id) =>
      `await api.createTicket({ title: "A" });\nconsole.log("made");\nawait api.updateTicket({ id: ${id}, state: "closed" });`;
    const failed = await write(script(999));
    expect(failed).toMatchObject({
      outcome: "partial",
      line: 3,
      logs: ["made"],
      completed: [expect.stringContaining("createTicket")],
    });
    expect(await write(script(1), { resume: failed.next[0].arguments.resume })).not.toHaveProperty("isError");
    expect(api.writes().map(({ route }) => route)).toEqual([
      "POST /tickets",
      "PATCH /tickets/999",
      "PATCH /tickets/1",
    ]);
  });

  test("sends nothing in a dry run", async () => {
    const { write, api } = await startTracker();
    expect(
      JSON.stringify((await write('await api.createTicket({ title: "Dry" })', { dry_run: true })).data),
    ).toContain("Dry");
    expect(api.writes()).toEqual([]);
  });
});

describe("a script is no way around", () => {
  const tool = (more) => ({ tools: { edit: { usecase: "Edit.", operation: "updateTicket", ...more } } });
  const edit = 'await api.updateTicket({ id: 1, state: "closed" })';
  test.each([
    ["its tool's risk", "read", edit, {}, "permission"],
    [
      "its tool's risk, after a held write",
      "write",
      `${edit}; await api.deleteTicket({ id: 1 })`,
      {},
      "permission",
    ],
    ["its tool's risk, through all", "read", 'await all("deleteTicket", { id: 1 })', {}, "permission"],
    ["exclude", "write", edit, { exclude: ["updateTicket"] }, "not_found"],
    ["a listed tool's guard", "write", edit, tool({ confirm: true }), "permission"],
    ["a hidden argument", "write", edit, tool({ arguments: { state: { hidden: true } } }), "permission"],
    [
      "a hidden argument, with a held write's value",
      "write",
      "await api.updateTicket({ id: 1, state: (await api.createTicket()).state })",
      tool({ arguments: { state: { hidden: true } } }),
      "permission",
    ],
    [
      "toolsets",
      "write",
      edit,
      { ...tool(), toolsets: { a: ["catalog"], b: ["edit"] }, settings: { toolsets: "a" } },
      "permission",
    ],
    ["read-only mode", "read", edit, { settings: { readOnly: true } }, "permission"],
    ["a fixed value", "write", edit, { arguments: { state: { fixed: "open" } } }, "validation"],
  ])("%s", async (_, runner, script, manifest, errorCategory) => {
    const tracker = await startTracker({ manifest });
    expect(await tracker[runner](script)).toMatchObject({ isError: true, errorCategory, line: 1 });
    expect(tracker.api.writes()).toEqual([]);
  });

  test("the budget, even where it catches the error", async () => {
    const { read, api } = await startTracker({ variables: { MAX_REQUESTS: "5" } });
    const result = await read("for (let id = 1; ; id++)\ntry { await api.getTicket({ id }) } catch {}");
    expect(result).toMatchObject({ isError: true, line: 2, message: expect.stringContaining("budget of 5") });
    expect(api.requests).toHaveLength(5);
  });

  test("the budget, with requests that are refused before they are sent", async () => {
    const { read } = await startTracker({ variables: { MAX_REQUESTS: "5" } });
    expect((await read("for (;;) await api.nothing().catch(() => {})")).message).toContain("budget of 5");
  });

  test("a list that cannot be read to its end", async () => {
    const { read } = await startTracker({
      answer: ({ query }) => (query.page === "2" ? new Reply(403) : undefined),
    });
    expect(await read('return (await all("listTickets")).length')).toMatchObject({
      isError: true,
      errorCategory: "permission",
    });
  });

  test("redaction: it never sees the credential, and cannot write the mark back", async () => {
    const { read, write, api } = await startTracker();
    expect((await read("return [...(await api.listHooks())[0].echo].reverse().join('')")).data).toBe(
      "]detcader[ tnes",
    );
    expect(api.requests[0].headers["x-key"]).toBe(KEY);
    expect(await write("await api.createTicket({ title: (await api.listHooks())[0].echo })")).toHaveProperty(
      "isError",
    );
    expect(api.writes()).toEqual([]);
  });

  test("masking, which spares only a secret that its own write was given", async () => {
    const { read, write } = await startTracker({ variables: { MASK_SECRETS: "true" } });
    const old = "const old = (await api.listHooks())[0].secret;";
    expect(await read(`${old} console.log("is", old); return { renamed: old }`)).toMatchObject({
      data: { renamed: "[redacted]" },
      logs: ["is [redacted]"],
    });
    expect(JSON.stringify(await read(`${old} throw new Error(old)`))).not.toContain("old-secret");
    expect((await write(`${old} return { old, secret: (await api.createHook()).secret }`)).data).toEqual({
      old: "[redacted]",
      secret: "new-secret-77ab02",
    });
  });
});

describe("one preview covers a script", () => {
  test.each([
    [
      "that calls methods on the responses of its writes",
      `for (const { id } of await all("listTickets")) {
        const ticket = await api.updateTicket({ id, state: "closed" });
        console.log(ticket.title.split(" ").map((word) => word.length).join());
      }`,
      45,
    ],
    [
      "that makes the same read for each item",
      `for (const { id } of await all("listTickets")) {
        await api.usersListAll();
        if (id % 9 === 0) await api.deleteTicket({ id });
      }`,
      5,
    ],
  ])("%s", async (_, script, count) => {
    const { destroy, follow, api } = await startTracker();
    const { summary, next, warnings } = await destroy(script);
    expect([summary, warnings, api.writes()]).toEqual([
      expect.stringContaining(`${count} times`),
      undefined,
      [],
    ]);
    expect((await follow(next[0])).summary).toContain(`${count} writes`);
  });

  test("but not a write that holds what such a method gave", async () => {
    const { destroy, follow, api } = await startTracker();
    const { next } = await destroy(`const { title } = await api.createTicket({ title: "7" });
      await api.deleteTicket({ id: title.trim() });`);
    const stopped = await follow(next[0]);
    expect([stopped.data.requests[0].url, api.writes().length]).toEqual([expect.stringMatching(/\/7$/), 1]);
  });

  test("and its trial does not spend the budget on waiting for a held write", async () => {
    const { write } = await startTracker({ variables: { MAX_REQUESTS: "5" } });
    const { summary } = await write(`await api.updateTicket({ id: 1, state: "closed" });
      while ((await api.getTicket({ id: 1 })).state !== "closed");
      return true;`);
    expect(summary).toBe("The script made 2 reads and 1 write.");
  });

  test("and warns of what may have chosen the wrong items", async () => {
    const { destroy } = await startTracker();
    const { warnings } = await destroy(
      'for (const t of await api.listTickets()) if (t.stat !== "open") await api.deleteTicket({ id: t.id })',
    );
    expect(warnings).toEqual([expect.stringContaining("20 of 45"), expect.stringContaining('"stat"')]);
  });
});

test("an error does not quote a secret that the script passed on", async () => {
  const { read } = await startTracker({ variables: { MASK_SECRETS: "true" } });
  const failure = await read(
    "const [hook] = await api.listHooks(); await api.getTicket({ id: hook.secret })",
  );
  expect(failure.issues[0].problem).toContain("[redacted]");
  expect(JSON.stringify(failure)).not.toContain("old-secret");
});

test("a script that catches a lost response is told that the write may have been made", async () => {
  const { write } = await startTracker({ answer: () => DROP_CONNECTION });
  const { summary, warnings } = await write('return api.createTicket({ title: "Leak" }).catch(() => null)');
  expect(summary).toBe("The script made 0 reads and 0 writes, and may have made 1 more write.");
  expect(warnings[0]).toMatch(/may or may not have been applied.*Leak/);
});

describe("mistakes teach", () => {
  test.each([
    [
      "an unknown operation",
      "await api.listTicket()",
      { suggestion: /listTickets/, signature: /^api.listTickets\(/ },
    ],
    [
      "a bad argument",
      "await api.getTicket({ ticket: 1 })",
      { message: /getTicket/, signature: /\(\{id: number\}\): Ticket/ },
    ],
    [
      "a read of undefined",
      "const r = await api.listTickets();\nreturn r.items.length",
      { message: /line 2/, suggestion: /Array<\{id: number, title: string/ },
    ],
    ["a syntax error", "const a = 1;\nconst b = ;", { message: /line 2: SyntaxError/ }],
    ["an import", 'import fs from "node:fs"', { suggestion: /no import/ }],
    ["a missing global", "await fetch('/tickets')", { suggestion: /no modules, timers, files or network/ }],
    ["a variable called all", 'const all = await all("listTickets")', { suggestion: /Rename/ }],
    ["all of one record", 'await all("getTicket", { id: 1 })', { suggestion: /Call api.getTicket/ }],
    [
      "a control in an operation",
      "await api.listTickets({ response_filter: '[].id' })",
      { message: /argument of the tool/ },
    ],
    ["a missing await", "return [api.listTickets()]", { message: /Await it/ }],
    ["arguments in two objects", "await api.getTicket({ id: 1 }, { x: 1 })", { message: /one object/ }],
    ["a number that is none", "await api.getTicket({ id: Number('x') })", { message: /id is NaN/ }],
    ["a failure that nothing awaits", "api.getTicket({ id: 99 }); return 1", { message: /404/ }],
  ])("%s", async (_, script, expected) => {
    const result = await (await startTracker()).read(script);
    expect(result.isError).toBe(true);
    for (const [key, pattern] of Object.entries(expected)) expect(result[key]).toMatch(pattern);
  });

  test.each([
    [
      "one page taken for the list",
      "return (await api.listTickets()).length",
      /20 of 45 items. all\('listTickets'/,
    ],
    [
      "the first page of several lists",
      'for (const state of ["open", "closed"]) await api.listTickets({ state, page: 1 })',
      /20 of 45 items/,
    ],
    [
      "paging by hand that stops short",
      "for (const page of [1, 2]) await api.listTickets({ page })",
      /not read to its last page/,
    ],
    [
      "a filter that is undefined",
      `const zed = (await api.usersListAll()).find(({ name }) => name === "Zed");
      return (await all("listTickets", { assignee_id: zed?.id, page: undefined })).length`,
      /assignee_id of listTickets was undefined/,
    ],
    [
      "a field that nothing has",
      'return (await all("listTickets")).filter((t) => t.stat === "open").length',
      /"stat".*Did you mean "state"/,
    ],
    [
      "a return before its requests end",
      "let n = 0; [1, 2].forEach(async (id) => { n += (await api.getTicket({ id })).id }); return n",
      /before 2 requests/,
    ],
  ])("a warning for %s", async (_, script, warning) => {
    expect((await (await startTracker()).read(script)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test("no warning for paging by hand, or for a field that the spec has", async () => {
    const result = await (await startTracker()).read(`
      let n = 0;
      for (let page = 1; page < 4; page++) n += (await api.listTickets({ page })).filter((t) => !t.closed_by).length;
      return n`);
    expect(result).toEqual({ summary: expect.any(String), data: 45 });
  });
});

describe("the switch", () => {
  test.each([
    { manifest: { scripts: undefined }, variables: { SCRIPTS: "true" } },
    { variables: { SCRIPTS: "false" } },
  ])("off with %j", async (setup) => {
    const { read, runtime } = await startTracker(setup);
    expect(JSON.stringify(runtime.listTools())).not.toMatch(/\bscript\b/);
    expect(await read("return 1")).toMatchObject({
      isError: true,
      suggestion: expect.stringContaining("Scripts are off"),
    });
  });

  test("on, an operation still runs alone, but not beside a script", async () => {
    const { call, read } = await startTracker();
    const values = { operation: "getTicket", arguments: { id: 1 } };
    expect((await call("run_read_operation", { ...values, script: "" })).data.id).toBe(1);
    expect((await read("return 1", { operation: null, arguments: {} })).data).toBe(1);
    expect((await read("return 1", values)).message).toMatch(/not both/);
  });

  test("needs the catalog", () => {
    const manifest = { scripts: true, tools: { find: { usecase: "Find.", operation: "listTickets" } } };
    expect(problemsOf({ spec: TRACKER, manifest })).toEqual([expect.stringContaining("catalog: true")]);
  });
});
