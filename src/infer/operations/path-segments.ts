import { memoizeText } from "../../runtime/text/memoize.js";
import { isVersion, splitWords, wordSet } from "../text/nouns.js";

/** One literal part of a path, with the parameters that follow it: `repos/{owner}/{repo}`. */
export interface PathSegment {
  words: readonly string[];
  parameters: string[];
  /** The path up to these words, without parameter names: the same for a collection and its members. */
  place: string;
}

const SCAFFOLDING = wordSet("api apis rest json xml yaml html htm php asp aspx jsp cgi");

/** A method that is named after the path: `/#Action=DeleteQueue`, `/rest?method=photos.delete`. */
const NAMED_METHOD = /[?#&](?:action|method|operation|op|cmd|command|x-amz-target)=([^&#]+)/i;

/** `.{format}` and `{.format}` only choose a format of the same resource. */
const EXTENSION = /(\.\{|\{\.)\w+\}$/;

/** OData's links to a value, and the namespace before an action or a cast: `/groups/{id}/acme.model.renew`. */
const ODATA =
  /\/\$(ref|value)$|(?<=\/(?!api\/|rest\/|v\d)[^/]+\/)[a-z]+\.[a-z]+\.(?!json$|xml$)(?=[a-zA-Z]+([(/]|$))/g;

/** Reads REST paths, `chat.postMessage`, `{id}:cancel` and `#Action=Send` alike. The first segment may have no words. */
export const splitPath = memoizeText((path): PathSegment[] => {
  const method = NAMED_METHOD.exec(path)?.[1]?.replace(/^[A-Z]\w*\./, "") ?? "";
  const route = `${path
    .replace(/[?#].*/, "")
    .replace(EXTENSION, "")
    .replace(ODATA, "")}/${method}`;
  const segments: PathSegment[] = [];
  let place = "";
  for (const text of route.match(/\{[^}]*\}|[^/{}:.(),=']+/g) ?? []) {
    const parameter = text.startsWith("{") ? text.slice(1, -1) : undefined;
    place += parameter === undefined ? `/${text}` : "/{}";
    if (parameter !== undefined) {
      if (segments.length === 0) segments.push({ words: [], parameters: [], place: "" });
      segments.at(-1)?.parameters.push(parameter);
      continue;
    }
    const words = splitWords(text);
    if (!words.every((word) => SCAFFOLDING.has(word) || isVersion(word))) {
      segments.push({ words, parameters: [], place });
    }
  }
  return segments;
});

/** Where a path ends, in the form of `PathSegment.place`. */
export function getEndPlace(segments: PathSegment[]): string {
  const last = segments.at(-1);
  return last ? last.place + "/{}".repeat(last.parameters.length) : "";
}
