// What scripts cost a built server: at its start, for the first and for a later script, and over many items.
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { TRACKER } from "../runtime/call/scripts/tracker-spec.js";
import { buildServer } from "../support/generated.js";
import { median, startServer, timed } from "./measure.js";

const ROUNDS = 9;
const LATER_SCRIPTS = 30;
const PAGE = 1000;

let total = 0;
const api = createServer((request, response) => {
  const url = new URL(request.url ?? "/", "http://localhost");
  const start = (Number(url.searchParams.get("page") ?? 1) - 1) * PAGE;
  const ticket = (id: number) => ({
    id,
    title: `Ticket number ${id}`,
    state: "open",
    hours: id % 5,
    closed_by: { id: "u1", name: "Ada" },
  });
  const page = Array.from({ length: Math.max(0, Math.min(PAGE, total - start)) }, (_, at) =>
    ticket(start + at + 1),
  );
  response.writeHead(200, { "content-type": "application/json", "x-total-count": total });
  response.end(JSON.stringify(url.pathname === "/tickets" ? page : ticket(1)));
});
await new Promise<void>((resolve) => api.listen(0, "127.0.0.1", resolve));
const env = {
  TRACKER_BASE_URL: `http://127.0.0.1:${(api.address() as AddressInfo).port}`,
  TRACKER_KEY: "bench-key-0001",
};

const build = (scripts: boolean) =>
  buildServer({
    spec: TRACKER,
    manifest: { version: 1, name: "tracker", spec: "openapi.yaml", catalog: true, scripts },
  });
const builds = { without: await build(false), with: await build(true) };

type Server = Awaited<ReturnType<typeof startServer>>;

/** Times a call of run_read_operation, and throws unless `pick` of its data is as expected. */
function timeCall(server: Server, values: object, expected: unknown, pick = (data) => data): Promise<number> {
  return timed(async () => {
    const { content } = await server.call("run_read_operation", values);
    if (pick(JSON.parse(content[0].text).data) !== expected)
      throw new Error(`Wrong result: ${content[0].text.slice(0, 500)}`);
  });
}

const samples: Record<string, number[]> = {};
const note = (name: string, value: number) => {
  samples[name] = [...(samples[name] ?? []), value];
};
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, { entry }] of round % 2 ? Object.entries(builds) : Object.entries(builds).reverse()) {
    const began = performance.now();
    const server = await startServer([entry], env);
    note(`start ${name}`, performance.now() - began);
    note(`memory ${name}`, server.residentMegabytes());
    if (name === "with") await measureScripts(server);
    await server.stop();
  }
}

async function measureScripts(server: Server): Promise<void> {
  const script = { script: "return (await api.getTicket({ id: 1 })).id" };
  note("first", await timeCall(server, script, 1));
  for (let count = 0; count < LATER_SCRIPTS; count++) {
    const alone = await timeCall(server, { operation: "getTicket", arguments: { id: 1 } }, 1, ({ id }) => id);
    note("later", (await timeCall(server, script, 1)) - alone);
  }
  const sum = { script: 'return (await all("listTickets")).reduce((sum, t) => sum + t.hours, 0)' };
  // The first pass warms the server up, which would otherwise flatter the larger list.
  for (const [name, count] of [
    ["warm", 10_000],
    ["small", 10_000],
    ["large", 100_000],
  ] as const) {
    total = count;
    note(name, await timeCall(server, sum, count * 2));
  }
}

const figure = (name: string) => median(samples[name] ?? []);
const rows = [
  [
    "start, with scripts over without",
    figure("start with") / figure("start without"),
    1.05,
    `${figure("start with").toFixed(0)} ms`,
  ],
  [
    "idle memory, with scripts over without",
    figure("memory with") / figure("memory without"),
    1.05,
    `${figure("memory with").toFixed(0)} MB`,
  ],
  ["the first call, a script of one request (ms)", figure("first"), 500, ""],
  ["a later script, over its request alone (ms)", figure("later"), 30, ""],
  [
    "100,000 items over 10,000",
    figure("large") / figure("small"),
    10,
    `${figure("large").toFixed(0)} and ${figure("small").toFixed(0)} ms`,
  ],
] as const;
for (const [name, value, target, detail] of rows) {
  console.log(`${name}: ${value.toFixed(2)}${detail && ` (${detail})`}; the target is ${target}`);
  if (!(value <= target)) process.exitCode = 1;
}
api.close();
await Promise.all(Object.values(builds).map(({ remove }) => remove()));
