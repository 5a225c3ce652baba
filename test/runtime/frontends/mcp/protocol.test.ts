import { describe, expect, it } from "vitest";
import { connectHttp, expectCancellation, LINES, rpc, send } from "./clients.js";
import { DESK_MANIFEST } from "./desk.js";
import { deskProgram, serveDesk } from "./serve-desk.js";

/** Longer than a test may run, so that only a cancellation can end a request that is held. */
const NEVER = "600000";
const TRACE_ID = "4bf92f3577b34da6a3ce929d0e0e4736";
const traceparent = (id: string) => `00-${id}-00f067aa0ba902b7-01`;
const APPROVE = { action: "accept", content: { approve: true } };

describe.each(LINES)("a %s client over HTTP", (line) => {
  const start = async (options = {}) => {
    const { desk, url } = await serveDesk({ DESK_REQUEST_TIMEOUT_MS: NEVER, DESK_CALL_TIMEOUT_MS: NEVER });
    return { desk, client: await connectHttp(url, { line, ...options }) };
  };

  it("gets the instructions and tools, and calls them", async () => {
    const { client } = await start();
    expect(client.getInstructions()).toContain(DESK_MANIFEST.instructions);
    expect(await client.toolNames()).toEqual(Object.keys(DESK_MANIFEST.tools));
    expect((await client.call("get_ticket", { id: 1 })).data.title).toBe("Printer is jammed");
    const unknown = await client.callTool({ name: "get_tiket" });
    expect(unknown.isError).toBe(true);
    expect(unknown.content[0].text).toContain("get_ticket");
  });

  it("gets prompts, and an error that says what is missing", async () => {
    const { client } = await start();
    expect((await client.listPrompts()).prompts).toEqual([
      {
        name: "summarise",
        description: "Summarise a ticket.",
        arguments: [{ name: "ticket", required: true }],
      },
    ]);
    const { messages } = await client.getPrompt({ name: "summarise", arguments: { ticket: "7" } });
    expect(messages).toEqual([{ role: "user", content: { type: "text", text: "Summarise ticket 7." } }]);
    await expect(client.getPrompt({ name: "summarise" })).rejects.toMatchObject({
      code: -32602,
      message: expect.stringContaining("needs ticket"),
    });
  });

  it("lists resources and templates apart, and reads both", async () => {
    const { client } = await start();
    expect((await client.listResources()).resources.map(({ uri }) => uri)).toEqual(["desk://tickets"]);
    expect((await client.listResourceTemplates()).resourceTemplates).toMatchObject([
      { uriTemplate: "desk://tickets/{id}", mimeType: "application/json" },
    ]);
    for (const uri of ["desk://tickets", "desk://tickets/1"]) {
      const { contents } = await client.readResource({ uri });
      expect(contents).toMatchObject([{ uri, text: expect.stringContaining("Printer is jammed") }]);
    }
    for (const uri of ["desk://tickets/2", "desk://nothing"]) {
      await expect(client.readResource({ uri })).rejects.toMatchObject({ data: { uri } });
    }
  });

  it("hears of progress, which only rises", async () => {
    const { client } = await start();
    const heard = [];
    await client.call(
      "read_tickets",
      { ids: [1, 1, 1] },
      { onprogress: ({ progress }) => heard.push(progress) },
    );
    expect(heard.length).toBeGreaterThan(1);
    expect(heard).toEqual([...new Set(heard)].sort((a, b) => a - b));
  });

  it("cancels a call, and its request to the API is dropped", async () => {
    const { desk, client } = await start();
    await expectCancellation(client, desk);
    expect(desk.requests).toHaveLength(1);
  });

  it("has its trace context passed on, from _meta before headers", async () => {
    const { desk, client } = await start({ headers: { traceparent: traceparent("a".repeat(32)) } });
    await client.call("get_ticket", { id: 1 });
    await client.call(
      "get_ticket",
      { id: 1 },
      { _meta: { traceparent: traceparent(TRACE_ID), tracestate: "a=b" } },
    );
    await client.call("get_ticket", { id: 1 }, { _meta: { traceparent: "x\r\nx-evil: 1" } });
    const [fromHeader, fromMeta, malformed] = desk.requests.map(({ headers }) => headers);
    expect(fromHeader.traceparent).toContain("a".repeat(32));
    expect(fromMeta).toMatchObject({ traceparent: expect.stringContaining(TRACE_ID), tracestate: "a=b" });
    expect(malformed.traceparent).toBeUndefined();
  });

  it("is refused a call that needs approval when it cannot ask", async () => {
    const { desk, client } = await start();
    expect((await client.call("refund_ticket", { id: 1 })).errorCategory).toBe("permission");
    expect(desk.writes()).toEqual([]);
  });
});

it("declares prompts and resources only where there are some", async () => {
  const { url } = await serveDesk({}, { serve: deskProgram({ prompts: undefined, resources: undefined }) });
  expect((await connectHttp(url)).getServerCapabilities()).toEqual({ tools: {} });
});

describe("approval over HTTP", () => {
  it.each([
    [APPROVE, ["POST /tickets/1/refund"]],
    [{ action: "accept", content: { approve: false } }, []],
    [{ action: "accept", content: {} }, []],
    [{ action: "decline" }, []],
    [{ action: "cancel" }, []],
  ])("follows the person's reply %j", async (reply, writes) => {
    const { desk, url } = await serveDesk();
    const questions = [];
    const client = await connectHttp(url, { reply: (message) => questions.push(message) && reply });
    const result = await client.call("refund_ticket", { id: 1 });
    expect(questions).toEqual([expect.stringContaining("refund_ticket")]);
    expect(desk.writes()).toEqual(writes);
    expect(result.errorCategory).toBe(writes.length > 0 ? undefined : "permission");
  });

  it("is refused for an old client, which no stateless server can ask", async () => {
    const { desk, url } = await serveDesk();
    const client = await connectHttp(url, { line: "2025-11-25", reply: () => APPROVE });
    expect((await client.call("refund_ticket", { id: 1 })).message).toContain("cannot ask");
    expect(desk.writes()).toEqual([]);
  });

  it("cannot be given in arguments, forged, moved to another call or used twice", async () => {
    const { desk, url } = await serveDesk();
    const call = async (params, capabilities = { elicitation: {} }) => {
      const _meta = {
        "io.modelcontextprotocol/protocolVersion": "2026-07-28",
        "io.modelcontextprotocol/clientCapabilities": capabilities,
      };
      const headers = {
        "mcp-protocol-version": "2026-07-28",
        "mcp-method": "tools/call",
        "mcp-name": "refund_ticket",
      };
      const body = rpc("tools/call", { name: "refund_ticket", arguments: { id: 1 }, _meta, ...params });
      return JSON.parse((await send(url, headers, body)).text);
    };
    const { requestState } = (await call({})).result;
    const [token] = requestState.split(".");
    const reply = { requestState, inputResponses: { approval: APPROVE } };

    for (const smuggled of [reply, { approval: { token, granted: true } }, { _meta: reply }]) {
      expect((await call({ arguments: { id: 1, ...smuggled } })).result.isError).toBe(true);
    }
    expect((await call({ arguments: { id: 1, confirm: token } })).result.resultType).toBe("input_required");
    expect((await call({ inputResponses: reply.inputResponses })).result.resultType).toBe("input_required");
    expect((await call({ ...reply, requestState: `0${requestState}` })).error.code).toBe(-32602);
    expect((await call({ ...reply, arguments: { id: 2 } })).result.isError).toBe(true);
    expect((await call(reply, { elicitation: { url: {} } })).result.isError).toBe(true);
    expect(desk.writes()).toEqual([]);

    const withMore = { requestState, inputResponses: { approval: APPROVE, unasked: APPROVE } };
    expect((await call(withMore)).result.isError).toBeFalsy();
    expect((await call(reply)).result.isError).toBe(true);
    expect(desk.writes()).toEqual(["POST /tickets/1/refund"]);
  });
});
