import { expect, it, onTestFinished } from "vitest";
import { createAgent } from "../../../../src/runtime/frontends/agent/agent.js";
import { startDesk } from "../mcp/desk.js";
import { deskProgram } from "../mcp/serve-desk.js";

const program = deskProgram({ catalog: true });

async function start(variables = {}) {
  const desk = await startDesk();
  const agent = createAgent(program, {
    variables: { ...desk.variables, DESK_LOG_LEVEL: "silent", ...variables },
  });
  onTestFinished(() => agent.close().then(desk.close));
  /** As a model in strict mode calls: with every argument, as text. */
  const callStrictly = async (name: string, input: object) => {
    const { required } = agent.listTools("openai").find((tool) => tool.name === name).parameters;
    const blank = Object.fromEntries(required.map((argument) => [argument, null]));
    return JSON.parse((await agent.callTool("openai", name, JSON.stringify({ ...blank, ...input }))).text);
  };
  return { desk, callStrictly, ...agent };
}

it("sends no field for OpenAI's null, and null for a field that is cleared", async () => {
  const { desk, callStrictly } = await start();
  await callStrictly("edit_ticket", { id: 1, title: "New", labels: '{"floor":3,"room":null}' });
  await callStrictly("edit_ticket", { id: 1, _json: '{"due":null}' });
  expect(desk.requests.map(({ body }) => body)).toEqual([
    { title: "New", labels: { floor: 3, room: null } },
    { due: null },
  ]);
});

it.each(["anthropic", "gemini"] as const)("lets null clear a field for %s", async (format) => {
  const { desk, callTool } = await start();
  expect((await callTool(format, "edit_ticket", { id: 1, due: null })).isError).toBe(false);
  expect(desk.requests.map(({ body }) => body)).toEqual([{ due: null }]);
});

it("follows a confirmation in strict form, under a tool prefix", async () => {
  const { desk, callStrictly } = await start({ DESK_TOOL_PREFIX: "desk_" });
  const [hint] = (await callStrictly("desk_delete_ticket", { id: 1 })).next;
  expect(desk.writes()).toEqual([]);
  await callStrictly(hint.tool, hint.arguments);
  expect(desk.writes()).toEqual(["DELETE /tickets/1"]);
});

it("asks the person through `approve`, and refuses without it", async () => {
  const { desk, callTool } = await start();
  const refund = (approve?) => callTool("anthropic", "refund_ticket", { id: 1 }, { approve });
  expect((await refund()).text).toContain("cannot ask");
  expect((await refund(() => false)).text).toContain("did not approve");
  expect(desk.writes()).toEqual([]);
  expect((await refund(async (question) => question.includes("refund_ticket"))).isError).toBe(false);
  expect(desk.writes()).toEqual(["POST /tickets/1/refund"]);
});

it.each([
  ["get_tiket", "{}", "get_ticket"],
  ["get_ticket", '{"id":', "object"],
  ["get_ticket", '{"id":1,"_json":"due"}', "_json"],
])("answers the bad call %s %s as a result", async (name, input, word) => {
  const { desk, callTool } = await start();
  const { isError, text } = await callTool("openai-chat", name, input);
  expect([isError, JSON.parse(text).errorCategory]).toEqual([true, "validation"]);
  expect(text).toContain(word);
  expect(desk.requests).toEqual([]);
});

it("names the formats when it is given another", async () => {
  const { callTool } = await start();
  await expect(callTool("get_ticket", { id: 1 })).rejects.toThrow(
    "Give openai, openai-chat, anthropic or gemini.",
  );
});
