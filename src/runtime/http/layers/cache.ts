import { createHash, randomUUID } from "node:crypto";
import { Failure } from "../../failure.js";
import type { Store } from "../../store/store.js";
import type { Answer } from "../client.js";
import { urlOf } from "../request/unsigned-request.js";
import { type ApiRequest, isWrite, type Layer, type Send } from "../send.js";
import type { HttpSettings } from "../settings.js";
import { lifetimeOf } from "./lifetime.js";

interface Entry {
  /** The era in which its request began. */
  era: string;
  freshUntil: number;
  answer: Answer;
}

/** Every write starts a new era, for all callers and replicas, and an entry counts only within its own. */
const ERA = "era:shared:cache";
const ERA_MS = 7 * 24 * 3_600_000;
/** How long an entry with an ETag is kept past its lifetime, to be revalidated. */
const REVALIDATE_MS = 600_000;
const MAX_PLAIN_KEY = 300;

export function cache({ maxCachedBytes }: HttpSettings, store: Store): Layer {
  /** The store missed the end of an era, so nothing in it can be trusted until it has a new one. */
  let isBehind = false;
  let starting: Promise<string | undefined> | undefined;

  async function startEra(): Promise<string | undefined> {
    const era = randomUUID();
    try {
      await store.set(ERA, era, ERA_MS);
      isBehind = false;
      return era;
    } catch {
      isBehind = true;
      return undefined;
    }
  }

  async function currentEra(): Promise<string | undefined> {
    const era = isBehind ? undefined : await store.get(ERA);
    if (era) return era;
    starting ??= startEra().finally(() => {
      starting = undefined;
    });
    return starting;
  }

  async function read(request: ApiRequest, next: Send): Promise<Answer> {
    const key = keyOf(request);
    const lookups = Promise.all([currentEra(), maxCachedBytes ? store.get(key) : undefined]);
    const [era, text] = await lookups.catch(() => []);
    if (!era) return next(request);
    const found: Entry | undefined = text ? JSON.parse(text) : undefined;
    const entry = found?.era === era ? found : undefined;
    if (entry && Date.now() < entry.freshUntil) return entry.answer;

    const etag = request.draft.method === "GET" ? entry?.answer.headers.etag : undefined;
    const draft = etag
      ? { ...request.draft, headers: { ...request.draft.headers, "if-none-match": etag } }
      : request.draft;
    let answer = await next({ ...request, draft, sameAs: `${era} ${key} ${etag}` });
    if (entry && etag && answer.status === 304) {
      const { age: _, ...kept } = entry.answer.headers;
      answer = { ...entry.answer, headers: { ...kept, ...answer.headers } };
    }
    await keep(key, era, answer, request).catch(() => {});
    return answer;
  }

  async function keep(key: string, era: string, answer: Answer, request: ApiRequest): Promise<void> {
    const lifeMs = maxCachedBytes ? lifetimeOf(answer, request.endpoint) : undefined;
    const keepMs = lifeMs === undefined ? 0 : lifeMs + (answer.headers.etag ? REVALIDATE_MS : 0);
    if (!keepMs || Number(answer.headers["content-length"]) > maxCachedBytes) return;
    const text = JSON.stringify({ era, freshUntil: Date.now() + (lifeMs ?? 0), answer } satisfies Entry);
    if (text.length <= maxCachedBytes) await store.set(key, text, Math.min(keepMs, ERA_MS));
  }

  async function write(request: ApiRequest, next: Send): Promise<Answer> {
    try {
      const answer = await next(request);
      await startEra();
      return answer;
    } catch (error) {
      const { report, refusal } = Failure.from(error);
      // A refusal too: a conflict shows that what was read is out of date.
      if (refusal || report.outcome !== "not_applied") await startEra();
      throw error;
    }
  }

  return (next) => (request) => {
    if (isWrite(request)) return write(request, next);
    const isConditional = Object.keys(request.draft.headers).some((name) => name.startsWith("if-"));
    return request.fresh || isConditional ? next(request) : read(request, next);
  };
}

function keyOf({ access, endpoint, draft }: ApiRequest): string {
  const { headers, cookies, content } = draft;
  const text = JSON.stringify([endpoint.id, urlOf(draft), headers, cookies]);
  // Most reads are a short URL, which is quicker to use than to hash.
  if (!content && text.length <= MAX_PLAIN_KEY) return `cache:${access.owner}:${text}`;
  const hash = createHash("sha256")
    .update(text)
    .update(content?.encode() ?? "");
  return `cache:${access.owner}:${hash.digest("base64url")}`;
}
