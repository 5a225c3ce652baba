import { unescape as percentDecode } from "node:querystring";
import type { Endpoint } from "../../plan/endpoint.js";
import { isRecord } from "../../text/json.js";
import type { ApiResponse } from "../client.js";

/**
 * Some APIs give the ID of what a write created only in `Location`. This copies it into the data, where the
 * summary, hints, workflow steps, handlers and scripts all look for it.
 */
export function withCreatedId(response: ApiResponse, { role }: Endpoint): ApiResponse {
  const { status, headers, url, data = {}, file } = response;
  const location = headers.location ?? headers["odata-entityid"];
  // The `Location` of a 202 is that of a job, and not of what the job will create.
  const hasCreated = status === 201 || (role === "create" && status !== 202);
  if (!location || !hasCreated || file || !URL.canParse(location, url)) return response;
  if (data !== null && (!isRecord(data) || "id" in data)) return response;
  const id = extractId(new URL(location, url), new URL(url));
  if (id !== undefined && hasId(data, id)) return response;
  return { ...response, data: { ...(id !== undefined && { id }), location, ...data } };
}

function extractId(location: URL, requested: URL): string | undefined {
  const split = ({ pathname }: URL): string[] =>
    pathname
      .replace(/\.(json|xml)$/, "")
      .split("/")
      .filter(Boolean);
  const [segments, collection] = [split(location), split(requested)];
  // OData writes a key as `Orders(7)` or `Orders('a')`.
  const key = /\('?([^()=]+?)'?\)$/.exec(percentDecode(segments.at(-1) ?? ""))?.[1];
  const inQuery = [...location.searchParams].find(([name]) => /^id$/i.test(name))?.[1];
  if (key ?? inQuery) return key ?? inQuery;
  if (segments.join("/") === collection.join("/")) return undefined;
  // The ID follows the collection's name, as in `/orders/7/summary`, and otherwise ends the path.
  const at = segments.lastIndexOf(collection.at(-1) ?? "");
  const segment = at < 0 ? segments.at(-1) : segments[at + 1];
  return segment && percentDecode(segment);
}

/** Whether the body gives this ID under another name, or one level down. A count that happens to equal it does not. */
function hasId(data: unknown, id: string, depth = 0): boolean {
  if (!isRecord(data) || depth > 1) return false;
  return Object.entries(data).some(([key, value]) =>
    isRecord(value)
      ? hasId(value, id, depth + 1)
      : /(id|key|number|name|slug)$/i.test(key) && String(value) === id,
  );
}
