import { type Sketch, specOf } from "../../../infer/spec.js";
import { startRuntime } from "../../../support/runtime.js";

interface Setup {
  operations: Record<string, Sketch>;
  schemas?: object;
  /** Tool name → its route, or its keys. Every other operation is in the catalog. */
  tools?: Record<string, string | object>;
  manifest?: object;
}

/** Starts a server whose API gives each call the response that the test hands in with it. */
export async function startServer({ operations, schemas, tools = {}, manifest }: Setup) {
  let response: unknown;
  const listed = Object.entries(tools).map(([name, tool]) => [
    name,
    { usecase: `Use ${name}.`, ...(typeof tool === "string" ? { operation: tool } : tool) },
  ]);
  const server = await startRuntime({
    spec: specOf(operations, schemas),
    manifest: { tools: Object.fromEntries(listed), catalog: true, ...manifest },
    answer: () => response,
  });

  /** Calls a listed tool by its name, or an operation by its route. */
  async function send(name: string, values: object, reply: unknown) {
    response = reply;
    if (name in tools) return server.call(name, values);
    const { risk } = [...server.plan.endpoints, ...server.plan.catalog.endpoints].find(
      ({ id }) => id === name,
    );
    const result = await server.call(`run_${risk}_operation`, { operation: name, arguments: values });
    const confirmation = result.next?.find((hint) => hint.arguments.confirm);
    return confirmation ? server.follow(confirmation) : result;
  }

  /** Each hint as its tool or route, and its arguments. */
  async function hints(name: string, values: object, reply: unknown) {
    const { next = [] } = await send(name, values, reply);
    return next.map(({ tool, arguments: given }) =>
      tool.startsWith("run_") ? [given.operation, given.arguments] : [tool, given],
    );
  }
  return { ...server, send, hints };
}
