import { createHash, randomUUID } from "node:crypto";
import { Failure } from "../../failure.js";
import type { Store } from "../../store/store.js";
import type { ApiResponse } from "../client.js";
import { formatUrl } from "../request/unsigned-request.js";
import { type ApiRequest, isWrite, type Layer, type Send } from "../send.js";
import type { HttpSettings } from "../settings.js";
import { computeLifetime } from "./lifetime.js";

interface CacheEntry {
  /** The cache generation in which its request began. */
  generation: string;
  freshUntil: number;
  response: ApiResponse;
}

/** Every write starts a new generation for all callers and replicas, which invalidates all older entries. */
const GENERATION_KEY = "era:shared:cache";
const GENERATION_MS = 7 * 24 * 3_600_000;
/** How long an entry with an ETag is kept past its lifetime, to be revalidated. */
const REVALIDATE_MS = 600_000;
const MAX_PLAIN_KEY = 300;

export function cache({ maxCachedBytes }: HttpSettings, store: Store): Layer {
  /** The store was down when a write ended a generation, so its entries are stale until a new one is stored. */
  let isBehind = false;
  let starting: Promise<string | undefined> | undefined;

  async function startGeneration(): Promise<string | undefined> {
    const generation = randomUUID();
    try {
      await store.set(GENERATION_KEY, generation, GENERATION_MS);
      isBehind = false;
      return generation;
    } catch {
      isBehind = true;
      return undefined;
    }
  }

  async function currentGeneration(): Promise<string | undefined> {
    const generation = isBehind ? undefined : await store.get(GENERATION_KEY);
    if (generation) return generation;
    starting ??= startGeneration().finally(() => {
      starting = undefined;
    });
    return starting;
  }

  async function read(request: ApiRequest, next: Send): Promise<ApiResponse> {
    const key = buildCacheKey(request);
    const lookups = Promise.all([currentGeneration(), maxCachedBytes ? store.get(key) : undefined]);
    const [generation, text] = await lookups.catch(() => []);
    if (!generation) return next(request);
    const found: CacheEntry | undefined = text ? JSON.parse(text) : undefined;
    const entry = found?.generation === generation ? found : undefined;
    if (entry && Date.now() < entry.freshUntil) return entry.response;

    const canRevalidate = request.unsigned.method === "GET" && !entry?.response.isRedirected;
    const etag = canRevalidate ? entry?.response.headers.etag : undefined;
    const unsigned = etag
      ? { ...request.unsigned, headers: { ...request.unsigned.headers, "if-none-match": etag } }
      : request.unsigned;
    let response = await next({ ...request, unsigned, shareKey: `${generation} ${key} ${etag}` });
    if (entry && etag && response.status === 304) {
      const { age: _, ...kept } = entry.response.headers;
      response = { ...entry.response, headers: { ...kept, ...response.headers } };
    }
    await keep(key, generation, response, request).catch(() => {});
    return response;
  }

  async function keep(
    key: string,
    generation: string,
    response: ApiResponse,
    request: ApiRequest,
  ): Promise<void> {
    const lifeMs = maxCachedBytes ? computeLifetime(response, request.endpoint) : undefined;
    const keepMs = lifeMs === undefined ? 0 : lifeMs + (response.headers.etag ? REVALIDATE_MS : 0);
    if (!keepMs || Number(response.headers["content-length"]) > maxCachedBytes) return;
    const text = JSON.stringify({
      generation,
      freshUntil: Date.now() + (lifeMs ?? 0),
      response,
    } satisfies CacheEntry);
    if (text.length <= maxCachedBytes) await store.set(key, text, Math.min(keepMs, GENERATION_MS));
  }

  async function write(request: ApiRequest, next: Send): Promise<ApiResponse> {
    try {
      const response = await next(request);
      await startGeneration();
      return response;
    } catch (error) {
      const { report, refusal } = Failure.from(error);
      // A refused write also clears the cache, because a conflict shows that an earlier read is stale.
      if (refusal || report.outcome !== "not_applied") await startGeneration();
      throw error;
    }
  }

  return (next) => (request) => {
    if (isWrite(request)) return write(request, next);
    const isConditional = Object.keys(request.unsigned.headers).some((name) => name.startsWith("if-"));
    return request.fresh || isConditional ? next(request) : read(request, next);
  };
}

function buildCacheKey({ authorization, endpoint, unsigned, errorRules }: ApiRequest): string {
  const { headers, cookies, content } = unsigned;
  // One tool's `errors` rule can make a failure of a response that another tool takes for data.
  const codes = errorRules.map(({ code }) => code);
  const text = JSON.stringify([endpoint.id, formatUrl(unsigned), headers, cookies, codes]);
  // Most reads are a short URL, which is quicker to use than to hash.
  if (!content && text.length <= MAX_PLAIN_KEY) return `cache:${authorization.owner}:${text}`;
  const hash = createHash("sha256")
    .update(text)
    .update(content?.encode() ?? "");
  return `cache:${authorization.owner}:${hash.digest("base64url")}`;
}
