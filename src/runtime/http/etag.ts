// https://www.rfc-editor.org/rfc/rfc9110#section-13.1.1

import type { Endpoint } from "../plan/endpoint.js";
import { valueAt } from "../text/json.js";
import type { ApiResponse } from "./client.js";

/** The argument that an operation sends as `If-Match`, if the spec declares that header. */
export const findIfMatchArgument = ({ fields }: Endpoint): string | undefined =>
  Object.entries(fields).find(([, field]) => field.in === "header" && /^if-match$/i.test(field.name))?.[0];

/** A response's ETag, without the suffix that Apache adds when it compresses a body and does not take back. */
export function readEtag({ headers }: ApiResponse): string | undefined {
  const { etag, "content-encoding": encoding } = headers;
  return encoding ? etag?.replace(/-(gzip|br|deflate)"$/, '"') : etag;
}

/** The `If-Match` value that makes `write` fail if the resource has changed since `read`. */
export function chooseIfMatch(read: ApiResponse, write: Endpoint): string | undefined {
  const etag = readEtag(read);
  if (!etag?.startsWith("W/")) return etag;
  // HTTP says that a weak ETag never matches. OData, and APIs that declare the header, compare it anyway.
  return findIfMatchArgument(write) || valueAt(read.data, ["@odata.etag"]) ? etag : undefined;
}
