import { isWeb } from "./files/access.js";
import type { SpecNode } from "./node.js";
import type { Reading } from "./reading.js";

/** The first server of the document, a path or an operation; absent where the last two have none. */
export function baseUrlOf(owner: SpecNode, reading: Reading): string | undefined {
  const { root, version, refs } = reading;
  if (version === "2.0") return owner === root || owner.raw("schemes") ? swaggerUrl(owner, root) : undefined;
  const [server] = refs.follow(owner.get("servers")).items();
  if (!server) return owner === root ? absolute("/", root) : undefined;
  return absolute(withDefaults(refs.follow(server), reading), root);
}

function withDefaults(server: SpecNode, { faults }: Reading): string {
  const url = typeof server.value === "string" ? server.value : server.text("url");
  return url.trim().replace(/\{([^{}]+)\}/g, (written, name: string) => {
    const variable = server.get("variables").get(name);
    if (variable.get("default").exists) return variable.text("default");
    return variable.texts("enum")[0] ?? faults.note("serverVariable", server.get("url"), name) ?? written;
  });
}

function swaggerUrl(owner: SpecNode, root: SpecNode): string {
  const host = root.text("host").replace(/\/+$/, "");
  const basePath = `/${root.text("basePath").replace(/^\/+/, "")}`;
  if (!host || host.includes("://")) return absolute(host + basePath, root);
  const schemes = owner.texts("schemes").map((scheme) => scheme.toLowerCase());
  const scheme = ["https", "http"].find((known) => schemes.includes(known));
  return absolute(`${scheme ? `${scheme}:` : ""}//${host}${basePath}`, root);
}

/** A relative server is relative to where the spec was served; for a file it stays a bare path. */
function absolute(url: string, { source }: SpecNode): string {
  const hasHost = /^(?:localhost|[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}|\d+(?:\.\d+){3})(?::\d+)?(?:\/|$)/i.test(url);
  const written = hasHost ? `//${url}` : url;
  return resolved(written, source.url).replace(/\/+$/, "");
}

function resolved(url: string, spec: URL): string {
  if (url.includes("://") || url.startsWith("{")) return url;
  if (url.startsWith("//")) return (isWeb(spec) ? spec.protocol : "https:") + url;
  if (isWeb(spec) && URL.canParse(url, spec.href)) return new URL(url || "/", spec).href;
  return `/${url.replace(/^(?:\.{0,2}\/|\.$)+/, "")}`;
}
