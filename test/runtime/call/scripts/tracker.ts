import { Reply } from "../../../support/api.js";
import { startRuntime } from "../../../support/runtime.js";
import { TRACKER } from "./tracker-spec.js";

export const KEY = "key-4f9a71c2d8e0";

/** The API's answers. It holds 45 open tickets, and gives 20 to a page. */
export function createTracker(count = 45) {
  const tickets = Array.from({ length: count }, (_, at) => ({
    id: at + 1,
    title: `Ticket ${at + 1}`,
    state: "open",
    hours: at % 3,
  }));
  const answer = ({ route, path, method, query, body, headers }) => {
    if (route === "GET /users")
      return [
        { id: "u1", name: "Ada Whitlock" },
        { id: "u2", name: "Bruno Salas" },
      ];
    if (route === "GET /hooks")
      return [{ id: 1, secret: "old-secret-8d31f0", echo: `sent ${headers["x-key"]}` }];
    if (route === "POST /hooks") return { id: 2, secret: "new-secret-77ab02" };
    if (route === "POST /tickets")
      return tickets[tickets.push({ id: tickets.length + 1, state: "open", ...body }) - 1];
    if (route === "GET /tickets") {
      const found = tickets.filter((one) =>
        ["state", "assignee_id"].every((key) => !query[key] || one[key] === query[key]),
      );
      const start = (Number(query.page ?? 1) - 1) * 20;
      return new Reply(200, found.slice(start, start + 20), { "x-total-count": String(found.length) });
    }
    const ticket = tickets.find(({ id }) => path === `/tickets/${id}`);
    if (ticket && method === "DELETE") return new Reply(204);
    return ticket && Object.assign(ticket, body);
  };
  return { tickets, answer };
}

export async function startTracker({
  manifest = {},
  variables = {},
  answer = undefined,
  count = undefined,
} = {}) {
  const tracker = createTracker(count);
  const started = await startRuntime({
    spec: TRACKER,
    manifest: { catalog: true, scripts: true, ...manifest },
    answer: async (request) => (await answer?.(request)) ?? tracker.answer(request),
    variables: { KEY, ...variables },
  });
  const runner =
    (risk: string) =>
    (script: string, more = {}, options = undefined) =>
      started.call(`run_${risk}_operation`, { script, ...more }, options);
  return {
    ...started,
    ...tracker,
    read: runner("read"),
    write: runner("write"),
    destroy: runner("destructive"),
  };
}
