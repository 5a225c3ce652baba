import type { Values } from "../../plan/endpoint.js";
import { renderText } from "../../plan/expression.js";
import { listed, shorten } from "../../text/words.js";
import { type Invocation, warn } from "../context/invocation.js";
import { fillPlaceholders, hasPlaceholder } from "../context/placeholders.js";
import type { Trial } from "../requests/run.js";
import type { Gate, HeldWrite } from "./gate.js";
import { type ShownGroup, showRequests } from "./preview-requests.js";
import { nameTargets, type Target } from "./preview-targets.js";

export interface Preview {
  /** What the writes would do, in a person's words. */
  plan: string;
  requests: Values[];
  /** How many of the held writes `requests` has room for. They are the first ones. */
  listedCount: number;
}

const MAX_NAMED = 5;
const MAX_PLAN_LENGTH = 2000;

export async function buildPreview(gate: Gate, trial: Trial): Promise<Preview> {
  const { session, held } = gate;
  const { call } = session;
  for (const note of trial.notes ?? []) warn(call, note);
  const targets = await nameTargets(session, trial.resolution, held);
  const inWords = createPlaceholderWording(gate);
  const groupFirst = (count: number): ShownGroup[] => groupWrites(held.slice(0, count), targets, inWords);
  const { requests, listedCount } = await showRequests(call, held.length, groupFirst);
  if (listedCount < held.length) {
    warn(
      call,
      `Only the first ${listedCount} of ${held.length} requests fit this preview. Those that need consent and are not listed get a preview of their own, after these are sent.`,
    );
  }
  const plan = renderDeclaredPlan(call, trial) ?? describePlan(call, groupFirst(held.length));
  return { plan: shorten(plan, MAX_PLAN_LENGTH), requests, listedCount };
}

function groupWrites(
  writes: HeldWrite[],
  targets: Map<HeldWrite, Target>,
  inWords: <T>(value: T) => T,
): ShownGroup[] {
  const groups = new Map<string, ShownGroup>();
  for (const write of writes) {
    const action = describeAction(write);
    const key = `${write.endpoint.id} ${action}`;
    const group = groups.get(key) ?? {
      action,
      endpoint: write.endpoint,
      condition: write.condition,
      writes: [],
    };
    const { text = "", name } = targets.get(write) ?? {};
    const isExact = !hasPlaceholder(write.values);
    group.writes.push({ values: inWords(write.values), isExact, target: inWords(text), name });
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** Returns a function that words each placeholder in a value, as in "(id from createRoom)". */
function createPlaceholderWording({ held, origins }: Gate): <T>(value: T) => T {
  const names = new Map<string, string>();
  const counts = new Map<string, number>();
  for (const { id, endpoint } of held) {
    const count = (counts.get(endpoint.id) ?? 0) + 1;
    counts.set(endpoint.id, count);
    names.set(id, count === 1 ? endpoint.id : `${endpoint.id} no. ${count}`);
  }
  return (value) =>
    fillPlaceholders(value, (source, path) => {
      const origin = origins.get(source) ?? `from ${names.get(source) ?? "an earlier write"}`;
      return `(${[path.join("."), origin].filter(Boolean).join(" ")})`;
    });
}

function renderDeclaredPlan({ tool }: Invocation, { scopes }: Trial): string | undefined {
  const { preview } = tool;
  if (!preview || scopes.length === 0) return undefined;
  try {
    return [...new Set(scopes.map((scope) => renderText(preview, scope)))].join(" ");
  } catch {
    // The text reads a value that only a write can supply, so the inferred plan is shown instead.
    return undefined;
  }
}

const describeAction = ({ endpoint, raisedBy, condition }: HeldWrite): string =>
  `${endpoint.summary.replace(/\.$/, "")}${raisedBy ? ` (${raisedBy})` : ""}${condition ? `, ${condition}` : ""}`;

function describePlan({ route, tool }: Invocation, groups: ShownGroup[]): string {
  if (groups.length === 0)
    return route.risk === "read" || route.handler ? `run ${tool.definition.name}.` : "send no write.";
  const sentences = groups.map(({ action, writes }) => {
    const targets = [...new Set(writes.map(({ target }) => target).filter(Boolean))];
    const times = writes.length > 1 ? `, ${writes.length} times` : "";
    return `${action}${times}${targets.length > 0 ? `: ${listed(targets, "and", MAX_NAMED)}` : ""}.`;
  });
  return sentences.join(" Then: ");
}
