import { isWeb } from "./files/access.js";
import type { SpecNode } from "./node.js";
import type { ReadContext } from "./read-context.js";

/**
 * Reads the first server of the document, a path or an operation. It is undefined for a path or operation that
 * has none.
 */
export function readBaseUrl(owner: SpecNode, context: ReadContext): string | undefined {
  const { root, version, refs } = context;
  if (version === "2.0")
    return owner === root || owner.raw("schemes") ? readSwaggerUrl(owner, root) : undefined;
  const [server] = refs.follow(owner.get("servers")).items();
  if (!server) return owner === root ? toAbsoluteUrl("/", root) : undefined;
  return toAbsoluteUrl(withDefaults(refs.follow(server), context), root);
}

function withDefaults(server: SpecNode, { faults }: ReadContext): string {
  const url = typeof server.value === "string" ? server.value : server.text("url");
  return url.trim().replace(/\{([^{}]+)\}/g, (written, name: string) => {
    const variable = server.get("variables").get(name);
    if (variable.get("default").exists) return variable.text("default");
    return variable.texts("enum")[0] ?? faults.note("serverVariable", server.get("url"), name) ?? written;
  });
}

function readSwaggerUrl(owner: SpecNode, root: SpecNode): string {
  const host = root.text("host").replace(/\/+$/, "");
  const basePath = `/${root.text("basePath").replace(/^\/+/, "")}`;
  if (!host || host.includes("://")) return toAbsoluteUrl(host + basePath, root);
  const schemes = owner.texts("schemes").map((scheme) => scheme.toLowerCase());
  const scheme = ["https", "http"].find((known) => schemes.includes(known));
  return toAbsoluteUrl(`${scheme ? `${scheme}:` : ""}//${host}${basePath}`, root);
}

/** Resolves a relative server URL against the spec's own URL. For a spec in a file, it stays a bare path. */
function toAbsoluteUrl(url: string, { source }: SpecNode): string {
  const hasHost = /^(?:localhost|[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}|\d+(?:\.\d+){3})(?::\d+)?(?:\/|$)/i.test(url);
  const written = hasHost ? `//${url}` : url;
  return resolveUrl(written, source.url).replace(/\/+$/, "");
}

function resolveUrl(url: string, spec: URL): string {
  if (url.includes("://") || url.startsWith("{")) return url;
  if (url.startsWith("//")) return (isWeb(spec) ? spec.protocol : "https:") + url;
  if (isWeb(spec) && URL.canParse(url, spec.href)) return new URL(url || "/", spec).href;
  return `/${url.replace(/^(?:\.{0,2}\/|\.$)+/, "")}`;
}
