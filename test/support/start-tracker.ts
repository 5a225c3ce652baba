import type { Received } from "./api.js";
import { startRuntime } from "./runtime.js";
import { createTracker, TRACKER } from "./tracker.js";

interface Options {
  count?: number;
  /** More of the manifest, as YAML. */
  rest?: string;
  handler?: (inputs, context) => unknown;
  variables?: Record<string, string>;
}

/** A runtime with one tool, `run`, on a tracker. `tracker.intercept` may answer a request in the tracker's place. */
export async function startTracker(tool: string, { count, rest = "", handler, variables }: Options = {}) {
  const tracker = { ...createTracker(count), intercept: (_: Received): unknown => undefined };
  const started = await startRuntime({
    spec: TRACKER,
    manifest: `${rest}\ntools:\n  run:\n    usecase: Run.\n${tool.replace(/^/gm, "    ")}`,
    answer: async (request) => (await tracker.intercept(request)) ?? tracker.answer(request),
    handlers: handler && { run: handler },
    variables: { RETRY_DELAY_MS: "1", ...variables },
  });
  const run = (values = {}, options?) => started.call("run", values, options);
  const sent = () => started.api.writes().map(({ route }) => route);
  return { ...started, tracker, run, sent };
}
