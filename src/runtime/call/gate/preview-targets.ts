import { Failure } from "../../failure.js";
import { type Endpoint, findMentionedResource, type Values } from "../../plan/endpoint.js";
import { requiredNames } from "../../plan/route.js";
import { isRecord, own, pickBy, stringifyShown } from "../../text/json.js";
import { listed, words } from "../../text/words.js";
import { warn } from "../context/invocation.js";
import { describeTarget, findLabel, type Label } from "../context/naming.js";
import { hasPlaceholder } from "../context/placeholders.js";
import type { Resolution } from "../context/resolution.js";
import type { Session } from "../requests/session.js";
import { collectLabels } from "../resolve/labels.js";
import type { HeldWrite } from "./gate.js";

export interface Target {
  /** All that the request is aimed at, such as `ticket "Broken link" (project 3, ticket 12)`. */
  text: string;
  /** The name that reading the target gave. */
  name?: string;
}

/** The most reads that one preview spends on names. Targets beyond them are shown by ID. */
const MAX_READS = 50;

/** Reads a record, or gives undefined once the preview has spent its reads. */
type Reader = (endpoint: Endpoint, values: Values) => Promise<unknown>;

/** Names what each write is aimed at, reading the resource where the write has only its ID. */
export async function nameTargets(
  session: Session,
  resolution: Resolution,
  writes: HeldWrite[],
): Promise<Map<HeldWrite, Target>> {
  if (writes.length === 0) return new Map();
  const labels = await collectLabels(session, resolution);
  const read = createReader(session);
  const nameOne = async (write: HeldWrite): Promise<[HeldWrite, Target]> => {
    const [subject, mentioned] = await Promise.all([
      readSubject(session, resolution, write, labels, read),
      readMentioned(session, write, labels, read),
    ]);
    const { text, isNamed } = describeTarget(write, [...labels, ...mentioned]);
    const name = findLabel(subject);
    const resource = name && !isNamed && session.lookup(write.endpoint.subject ?? "").resource;
    const named = resource ? `${resource} ${JSON.stringify(name)}${text && ` (${text})`}` : text;
    const counts = removesSubject(write.endpoint) ? listCounts(subject) : [];
    return [write, { text: counts.length > 0 ? `${named}, with ${listed(counts)}` : named, name }];
  };
  return new Map(await Promise.all(writes.map(nameOne)));
}

function createReader(session: Session): Reader {
  const reads = new Map<string, Promise<unknown>>();
  const allowed = Math.min(MAX_READS, session.budget - session.used);
  return async (endpoint, values) => {
    const key = stringifyShown([endpoint.id, values]);
    if (!reads.has(key) && reads.size < allowed && !hasPlaceholder(values)) {
      const send = async (): Promise<unknown> =>
        (await session.send({ endpoint, values: await session.prepare(endpoint, values) }, { fresh: true }))
          .response.data;
      reads.set(key, session.inTurn(send));
    }
    return reads.get(key);
  };
}

const removesSubject = ({ role, path }: Endpoint): boolean => role === "delete" && path.endsWith("}");

/** Reads the resource in the write's path. The name only improves the preview, so a failed read is ignored. */
async function readSubject(
  session: Session,
  { guesses }: Resolution,
  write: HeldWrite,
  labels: Label[],
  read: Reader,
): Promise<unknown> {
  const { endpoint, values } = write;
  if (endpoint.subject === undefined) return undefined;
  if (describeTarget(write, labels).isNamed && !removesSubject(endpoint)) return undefined;
  const subject = session.lookup(endpoint.subject);
  const required = pickBy(values, (_, name) => own(subject.fields, name)?.required === true);
  return read(subject, required).catch((error) => {
    const failure = Failure.from(error);
    if (failure.report.errorCategory !== "not_found") return undefined;
    if (guesses.length > 0) throw failure;
    warn(session.call, `There seems to be no such ${subject.resource}: ${failure.message}`);
    return undefined;
  });
}

/** Reads the resources whose IDs are in the write's body or query, as in a bulk delete. */
async function readMentioned(
  session: Session,
  { endpoint, values }: HeldWrite,
  known: Label[],
  read: Reader,
): Promise<Label[]> {
  const lookups = Object.entries(values).flatMap(([name, value]) => {
    const resource = findMentionedResource(endpoint, name);
    const getter = resource && findGetter(session, resource, endpoint, values);
    if (!getter) return [];
    const isNew = (id: unknown): boolean =>
      typeof id !== "object" && !known.some((one) => one.id === String(id) && one.resource === resource);
    return [value]
      .flat()
      .filter(isNew)
      .map(async (id): Promise<Label[]> => {
        const record = await read(getter.endpoint, { ...getter.parents, [getter.argument]: id }).catch(
          () => {},
        );
        const label = findLabel(record);
        return label ? [{ resource, id: String(id), name: label, arguments: [name] }] : [];
      });
  });
  return (await Promise.all(lookups)).flat();
}

/** Finds the read of one resource that needs only its ID and the write's own path values. */
function findGetter(
  session: Session,
  resource: string,
  write: Endpoint,
  values: Values,
): { endpoint: Endpoint; argument: string; parents: Values } | undefined {
  for (const endpoint of session.call.registry.all()) {
    if (endpoint.role !== "get" || endpoint.risk !== "read" || endpoint.resource !== resource) continue;
    const required = requiredNames(endpoint.fields);
    const argument = required.findLast((name) => endpoint.fields[name]?.resource === resource);
    const parents = pickBy(
      values,
      (_, name) => name !== argument && required.includes(name) && own(write.fields, name)?.in === "path",
    );
    if (argument && Object.keys(parents).length === required.length - 1)
      return { endpoint, argument, parents };
  }
  return undefined;
}

/** What is deleted along with a resource, as far as its own counts tell: "member count 2". */
function listCounts(data: unknown): string[] {
  const counts = Object.entries(isRecord(data) ? data : {}).filter(
    ([key, value]) => /count$/i.test(key) && typeof value === "number" && value > 0,
  );
  return counts.slice(0, 4).map(([key, value]) => `${words(key).join(" ")} ${value}`);
}
