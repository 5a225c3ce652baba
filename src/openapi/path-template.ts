import type { Parameter } from "./api.js";
import type { SpecNode } from "./node.js";
import type { ReadContext } from "./read-context.js";

const PLACEHOLDER = /(?<=\{)[^{}]+(?=\})/g;
/**
 * How routers write a parameter of several segments: `{+path}`, `{*path}`, `{path+}`, `{path*}`, `{path...}`,
 * `{path:path}`, `{path:.*}`, `{path=**}` and `{name=shelves/*}`.
 */
const CATCH_ALL = /^[+*]|^[^:=]*([+*]|\.\.\.)$|:\s*(path|\.[*+]\??)$|=.*(\/|\*\*)/;

/** Makes a path and its parameters agree: each placeholder has a parameter, and each parameter a placeholder. */
export function matchTemplate(
  item: SpecNode,
  declared: Parameter[],
  { faults }: ReadContext,
): { path: string; parameters: Parameter[] } {
  const path = asTemplate(item.key, declared);
  if (path !== item.key) faults.note("path", item);
  const inPath = declared.filter((parameter) => parameter.in === "path");
  const placeholders = new Set(path.match(PLACEHOLDER));
  const agree =
    inPath.length === placeholders.size &&
    inPath.every(({ name }) => placeholders.has(name) && !CATCH_ALL.test(name));
  if (agree) return { path, parameters: declared };

  const matched = new Map<Parameter, Parameter>();
  const added: Parameter[] = [];
  for (const name of placeholders) {
    const parameter =
      inPath.find((candidate) => candidate.name === name) ??
      inPath.find((candidate) => !placeholders.has(candidate.name) && bare(candidate.name) === bare(name));
    const own = {
      name,
      ...(CATCH_ALL.test(name) && { isMultiSegment: true }),
      ...(/^\+|^[^:=]*[+*]$/.test(name) && { allowReserved: true }),
    };
    if (!parameter) faults.note("undeclaredParameter", item, name);
    if (parameter && !matched.has(parameter)) matched.set(parameter, { ...parameter, ...own });
    else added.push({ in: "path", required: true, schema: { type: "string" }, ...own });
  }
  const kept = declared.flatMap((parameter) =>
    parameter.in === "path"
      ? (matched.get(parameter) ?? faults.note("unusedParameter", item, parameter.name) ?? [])
      : parameter,
  );
  return { path, parameters: [...added, ...kept] };
}

const bare = (name: string): string => name.replace(/[:=].*|[^\p{L}\p{N}]/gu, "").toLowerCase();

/** Rewrites other path notations, such as `:id`, `{{id}}` and `{?q}`, as an OpenAPI path template. */
function asTemplate(written: string, declared: Parameter[]): string {
  const has = (place: Parameter["in"], name: string): boolean =>
    declared.some((parameter) => parameter.in === place && parameter.name === name);
  const [route = "", query] = written
    .trim()
    .replace(/\{[?&][^{}]*\}/g, "")
    .replace(/\{\{([^{}]+)\}\}/g, "{$1}")
    .replace(/(?<=\/)(?:\*(\w+)|:(\w+)(?:[*+]|\(\.[*+]\)))/g, (segment, starred?: string, named?: string) =>
      has("path", starred ?? named ?? "") ? `{*${starred ?? named}}` : segment,
    )
    .replace(/(?<=\/):(\w+)/g, (segment, name: string) => (has("path", name) ? `{${name}}` : segment))
    .replace(/(?<=\/)\*$/, (segment) => (has("path", "*") ? "{*}" : segment))
    .split(/\?(.*)/s);
  // `?q={q}` is dropped from the path, since the query parameter `q`, which may be optional, already covers
  // it.
  const pairs = query?.split("&").filter((pair) => !has("query", /^([^=]+)=\{.*\}$/.exec(pair)?.[1] ?? ""));
  return `${route.startsWith("/") ? "" : "/"}${route}${pairs?.length ? `?${pairs.join("&")}` : ""}`;
}
