// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are the placeholders that clients write
import { expect, test } from "vitest";
import { startRuntime } from "../support/runtime.js";

const start = (variables: Record<string, string>) =>
  startRuntime({
    spec: { paths: { "/me": { get: { operationId: "getMe", responses: {} } } } },
    manifest: {
      auth: { token: { type: "http", scheme: "bearer" } },
      tools: { me: { usecase: "Read my account.", operation: "getMe" } },
    },
    variables,
  });

test.each([
  "${TEST_TOKEN}",
  "${TEST_TOKEN:-}",
  "${env:TEST_TOKEN}",
  "${input:test-token}",
  "${user_config.token}",
  "Bearer ${TOKEN}",
  "$TEST_TOKEN",
  "%TEST_TOKEN%",
])("the placeholder %s is an unset credential", async (TOKEN) => {
  const { call, api } = await start({ TOKEN });
  expect((await call("me")).message).toBe("This call needs a credential that is not set: TEST_TOKEN.");
  expect(api.requests).toEqual([]);
});

test("a placeholder is an unset setting or URL, and a secret that only has a dollar sign is sent", async () => {
  const { call, api } = await start({ TOKEN: "$ecret${x}", MAX_RETRIES: "${RETRIES}", TOKEN_URL: "${URL}" });
  await call("me");
  expect(api.requests[0].headers.authorization).toBe("Bearer $ecret${x}");
});
