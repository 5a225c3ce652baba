import { defined, stringifyShown } from "../../text/json.js";
import type { RequestPreview } from "../client.js";
import { joinPairs } from "./styles.js";
import { formatUrl, type UnsignedRequest } from "./unsigned-request.js";

export function previewRequest(unsigned: UnsignedRequest): RequestPreview {
  const { method, cookies, content } = unsigned;
  const headers = {
    ...(content && { "content-type": content.mediaType.replace(/; boundary=.*/, "") }),
    ...unsigned.headers,
    ...(cookies.length > 0 && { cookie: joinPairs(cookies, "; ") }),
  };
  return defined({
    method,
    url: formatUrl(unsigned),
    headers: Object.keys(headers).length > 0 ? headers : undefined,
    body: content && JSON.parse(stringifyShown(content.value)),
  });
}
