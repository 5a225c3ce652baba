import { defined, stringifyShown } from "../../text/json.js";
import type { RequestPreview } from "../client.js";
import { joinPairs } from "./styles.js";
import { type Draft, urlOf } from "./unsigned-request.js";

export function previewOf(draft: Draft): RequestPreview {
  const { method, cookies, content } = draft;
  const headers = {
    ...(content && { "content-type": content.mediaType.replace(/; boundary=.*/, "") }),
    ...draft.headers,
    ...(cookies.length > 0 && { cookie: joinPairs(cookies, "; ") }),
  };
  return defined({
    method,
    url: urlOf(draft),
    headers: Object.keys(headers).length > 0 ? headers : undefined,
    body: content && JSON.parse(stringifyShown(content.value)),
  });
}
