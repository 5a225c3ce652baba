// The suite calls tools, prompts and resources by fixed names. This spec and manifest give a generated server those.
import { once } from "node:events";
import { createServer } from "node:http";

const FILES = { image: "image/png", audio: "audio/wav", file: "application/pdf" };
const BYTES = Buffer.from([0, 1, 2, 0xff]);

const operation = (operationId: string, mediaType = "application/json") => ({
  operationId,
  responses: { 200: { description: "Done.", content: { [mediaType]: {} } } },
});

export const SPEC = {
  openapi: "3.1.0",
  info: { title: "Fixture", version: "1" },
  paths: {
    "/text": { get: operation("getText"), post: operation("addText") },
    "/broken": { get: operation("getBroken") },
    "/items/{id}": {
      parameters: [{ name: "id", in: "path", required: true, schema: { type: "string" } }],
      get: operation("getItem"),
    },
    ...Object.fromEntries(
      Object.entries(FILES).map(([name, type]) => [`/${name}`, { get: operation(name, type) }]),
    ),
  },
};

const tool = (operation: string, rest = {}) => ({
  usecase: "For the conformance suite.",
  operation,
  ...rest,
});
const asking = tool("addText", { approval: true });

export const MANIFEST = {
  version: 1,
  name: "fixture",
  // Some of the names are too long for a manifest without it.
  settings: { toolPrefix: "test_" },
  tools: {
    simple_text: tool("getText"),
    image_content: tool("image"),
    audio_content: tool("audio"),
    embedded_resource: tool("file"),
    error_handling: tool("getBroken"),
    get_item: tool("getItem"),
    tool_with_progress: {
      usecase: "For the conformance suite.",
      steps: [
        { id: "items", forEach: ["a", "b", "c", "d"], operation: "getItem", with: { id: "${{ item }}" } },
      ],
    },
    input_required_result_elicitation: asking,
    input_required_result_request_state: asking,
    input_required_result_tampered_state: asking,
    streaming_elicitation: asking,
  },
  prompts: {
    test_simple_prompt: { description: "A prompt.", text: "Say hello." },
    test_prompt_with_arguments: {
      description: "A prompt with arguments.",
      arguments: { arg1: { required: true }, arg2: { required: true } },
      text: "Compare ${{ inputs.arg1 }} with ${{ inputs.arg2 }}.",
    },
  },
  resources: {
    text: { description: "Some text.", uri: "test://static-text", tool: "simple_text" },
    item: { description: "One item.", uri: "test://template/{id}/data", tool: "get_item" },
  },
};

export async function startFixtureApi() {
  const server = createServer(({ url = "" }, response) => {
    const file = FILES[url.slice(1)];
    response.writeHead(url === "/broken" ? 400 : 200, { "content-type": file ?? "application/json" });
    response.end(file ? BYTES : JSON.stringify({ path: url }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  };
}
