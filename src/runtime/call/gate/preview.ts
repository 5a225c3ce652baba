import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { renderText, type Scope } from "../../plan/expression.js";
import { isRecord, pickBy } from "../../text/json.js";
import { listed, words } from "../../text/words.js";
import { type Invocation, type Reply, warn } from "../context/invocation.js";
import { describeTarget, findLabel } from "../context/naming.js";
import type { Resolution } from "../context/resolution.js";
import type { PlannedWrite, Rehearsal } from "../requests/run.js";
import type { Session } from "../requests/session.js";
import { collectLabels } from "../resolve/labels.js";

const MAX_NAMED = 5;
const MAX_SHOWN = 20;

/** What the writes would do: in words, and as the requests that would be sent. */
export async function preview(
  session: Session,
  resolution: Resolution,
  { writes, scope }: Rehearsal,
): Promise<Pick<Reply, "data" | "resolved"> & { plan: string }> {
  const { client } = session.call;
  const requests = await Promise.all(
    writes.slice(0, MAX_SHOWN).map(async ({ endpoint, values, inexact }) => ({
      operation: endpoint.id,
      ...(inexact
        ? {
            method: endpoint.method,
            path: endpoint.path,
            arguments: values,
            note: "Depends on an earlier write.",
          }
        : await client.preview(endpoint, values)),
    })),
  );
  const more = writes.length - requests.length;
  return {
    plan: declaredPlan(session.call, scope) ?? (await planOf(session, resolution, writes)),
    data: requests.length > 0 ? { requests, ...(more > 0 && { moreRequests: more }) } : undefined,
    resolved: resolution.resolved,
  };
}

function declaredPlan({ tool }: Invocation, scope: Scope): string | undefined {
  try {
    return tool.preview && renderText(tool.preview, scope);
  } catch {
    // It reads what only a write can tell, so the requests must speak for themselves.
    return undefined;
  }
}

async function planOf(session: Session, resolution: Resolution, writes: PlannedWrite[]): Promise<string> {
  const { route, tool } = session.call;
  if (writes.length === 0)
    return route.risk === "read" || route.handler ? `run ${tool.definition.name}.` : "send no write.";
  const named = { ...resolution, labels: await collectLabels(session, resolution) };
  const sentences = [];
  for (const id of new Set(writes.map(({ endpoint }) => endpoint.id))) {
    sentences.push(
      await describe(
        session,
        named,
        writes.filter(({ endpoint }) => endpoint.id === id),
      ),
    );
  }
  return sentences.join(" Then: ");
}

async function describe(session: Session, resolution: Resolution, writes: PlannedWrite[]): Promise<string> {
  const [first] = writes;
  if (!first) return "";
  const named = await Promise.all(
    writes.slice(0, MAX_NAMED).map((write) => nameOf(session, resolution, write)),
  );
  const targets = [...new Set(named.filter(Boolean))];
  if (targets.length > 0 && writes.length > MAX_NAMED) targets.push(`${writes.length - MAX_NAMED} more`);
  const times = writes.length > 1 ? `, ${writes.length} times` : "";
  const action = `${first.endpoint.summary.replace(/\.$/, "")}${first.destroys ? ` (${first.destroys})` : ""}${times}`;
  return targets.length > 0 ? `${action}: ${listed(targets)}.` : `${action}.`;
}

async function nameOf(session: Session, resolution: Resolution, write: PlannedWrite): Promise<string> {
  const { endpoint, values, inexact } = write;
  const known = describeTarget(write, resolution.labels);
  const isLost = endpoint.role === "delete" && endpoint.path.endsWith("}");
  if (inexact || endpoint.subject === undefined || (known.isNamed && !isLost)) return known.text;
  const subject = session.lookup(endpoint.subject);
  const path: Values = pickBy(values, (_, name) => subject.fields[name]?.in === "path");
  try {
    const { response } = await session.send({ endpoint: subject, values: path }, { fresh: true });
    const label = findLabel(response.data);
    const name =
      label === undefined || known.isNamed
        ? known.text
        : `${subject.resource} ${JSON.stringify(label)} (${known.text})`;
    const held = isLost ? countsIn(response.data) : [];
    return held.length > 0 ? `${name}, with ${listed(held)}` : name;
  } catch (error) {
    const failure = Failure.from(error);
    if (failure.report.errorCategory !== "not_found") return known.text;
    if (resolution.guesses.length > 0) throw failure;
    warn(session.call, `There seems to be no such ${subject.resource}: ${failure.message}`);
    return known.text;
  }
}

/** What goes with a thing, as far as its own counts tell: "member count 2". */
function countsIn(data: unknown): string[] {
  const counts = Object.entries(isRecord(data) ? data : {}).filter(
    ([key, value]) => /count$/i.test(key) && typeof value === "number" && value > 0,
  );
  return counts.slice(0, 4).map(([key, value]) => `${words(key).join(" ")} ${value}`);
}
