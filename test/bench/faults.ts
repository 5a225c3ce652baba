// One request in five fails. With default settings, 99% of reads must succeed, each within 5 s.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import fc from "fast-check";
import pLimit from "p-limit";
import { buildServer } from "../support/generated.js";

const READS = 1000;
const AT_ONCE = 10;
const LIMIT_MS = 5000;
const TARGET = 0.99;

/** Of these fifteen, the first three are faults. */
const draws = fc.sample(fc.noBias(fc.nat(14)), { seed: 1, numRuns: READS * 5 });
const counts = { requests: 0, faults: 0 };

const api = createServer((request, response) => {
  const draw = draws[counts.requests++] ?? 0;
  if (draw < 3) counts.faults++;
  if (draw === 0) response.writeHead(503).end();
  else if (draw === 1) response.writeHead(429, { "retry-after": "1" }).end();
  else if (draw === 2) request.socket.destroy();
  else
    response
      .writeHead(200, { "content-type": "application/json" })
      .end(JSON.stringify({ path: request.url }));
});
await once(api.listen(0, "127.0.0.1"), "listening");

const parameters = [{ name: "id", in: "path", required: true, schema: { type: "integer" } }];
const server = await buildServer({
  spec: {
    openapi: "3.0.3",
    info: { title: "Flaky", version: "1" },
    paths: {
      "/items/{id}": {
        get: { operationId: "getItem", parameters, responses: { 200: { description: "ok" } } },
      },
    },
  },
  manifest: {
    version: 1,
    name: "flaky",
    tools: { get_item: { usecase: "See one item.", operation: "getItem" } },
  },
});

try {
  const { call } = await server.connect({
    FLAKY_BASE_URL: `http://127.0.0.1:${(api.address() as AddressInfo).port}`,
  });
  const reads = await pLimit(AT_ONCE).map(Array(READS).keys(), async (id) => {
    const started = performance.now();
    const { data } = await call("get_item", { id });
    return { succeeded: data?.path === `/items/${id}`, ms: performance.now() - started };
  });

  const times = reads.map(({ ms }) => Math.round(ms)).sort((a, b) => a - b);
  const share = reads.filter(({ succeeded, ms }) => succeeded && ms <= LIMIT_MS).length / READS;
  console.log(
    `${counts.faults} of ${counts.requests} requests failed (503, 429 with Retry-After: 1, dropped connection)`,
  );
  console.log(
    `${(share * 100).toFixed(1)}% of ${READS} reads succeeded within ${LIMIT_MS} ms, ${AT_ONCE} at once (target ${TARGET * 100}%)`,
  );
  console.log(
    `median ${times[READS / 2]} ms, 99th percentile ${times[READS * 0.99]} ms, slowest ${times.at(-1)} ms`,
  );
  if (share < TARGET) process.exitCode = 1;
} finally {
  await server.remove();
  api.close();
}
