import { dirname, join, relative } from "node:path";
import { unescape as percentDecode } from "node:querystring";
import { fileURLToPath, pathToFileURL } from "node:url";
import pLimit from "p-limit";
import { type Problem, Problems } from "../../problem.js";
import { encodeBasic } from "../../runtime/http/auth/basic.js";
import { decodeText } from "../../text-file.js";
import { createBudget, type FilePolicy, isWeb } from "./access.js";
import { readBytes } from "./bytes.js";
import { confineTo } from "./confine.js";
import { findSpecOnPage, isHtml } from "./docs-page.js";
import { LIMITS } from "./limits.js";
import { parseSource } from "./parse.js";
import { refuse } from "./refuse.js";
import type { SpecSource } from "./source.js";

export interface LoadOptions {
  /** Request headers, which are sent only to the spec's own origin. */
  headers?: Record<string, string>;
  /** Further folders or origins that a `$ref` may reach. */
  allowRefs?: string[];
  /** OpenAPI Overlay files, applied in order. */
  overlays?: string[];
  /** Called with each local file's path just before the file is read. */
  onFile?: (path: string) => void;
  /** Whether to also warn of what breaks OpenAPI's own schema, which takes several times as long as reading. */
  validate?: boolean;
}

export interface SpecFiles {
  root: SpecSource;
  /** The files by address. A file that cannot be read is reported only if a `$ref` needs it. */
  others: Map<string, SpecSource | Problem>;
  warnings: Problem[];
}

const PARALLEL_READS = 8;

/** Reads a spec's main file, applies the overlays, and reads every file that a `$ref` leads to. */
export async function gatherFiles(location: string, options: LoadOptions): Promise<SpecFiles> {
  const start = parseLocation(location);
  const headers = checkHeaders(start, options.headers);
  const access: FilePolicy = {
    headersFor: (url) => (url.origin === start.origin ? headers : {}),
    check: (url) => {
      if (url.protocol === "file:") options.onFile?.(fileURLToPath(url));
    },
    spend: createBudget(),
  };
  const open = (given: string, read = readSource): Promise<SpecSource> => {
    const url = withoutLogin(parseLocation(given));
    return read(url, isWeb(url) ? webName(url) : given, access);
  };

  let root = await open(location, readRoot);
  const warnings: Problem[] = [];
  for (const overlay of options.overlays ?? []) {
    const { applyOverlay } = await import("../overlay.js");
    root = applyOverlay(root, await open(overlay), warnings);
  }
  const allowed = [
    new URL(".", start),
    new URL(".", root.url),
    ...(options.allowRefs ?? []).map(parseLocation),
  ];
  const confine = await confineTo(allowed);
  const check = (url: URL): Promise<void> => confine(url).then(() => access.check(url));
  return { root, others: await followRefs(root, { ...access, check }), warnings };
}

/** Returns the address of the file that a reference names, without the part after `#`. */
export function resolveAddress(ref: string, base: URL): string | undefined {
  const [file = ""] = ref.split("#", 1);
  return URL.canParse(file, base.href) ? withoutLogin(new URL(file, base)).href : undefined;
}

async function followRefs(root: SpecSource, access: FilePolicy): Promise<SpecFiles["others"]> {
  const found: SpecFiles["others"] = new Map([[root.url.href, root]]);
  const limit = pLimit(PARALLEL_READS);
  const tryRead = (url: URL): Promise<SpecSource | Problem> =>
    readSource(url, nameBeside(root, url), access).catch((error: unknown) => {
      if (error instanceof Problems && error.problems[0]) return error.problems[0];
      throw error;
    });

  for (let level = [root]; level.length > 0; ) {
    const named = level.flatMap(({ outsideRefs, url }) =>
      outsideRefs.flatMap((ref) => resolveAddress(ref, url) ?? []),
    );
    const addresses = [...new Set(named)].filter((address) => !found.has(address));
    if (found.size + addresses.length > LIMITS.files) {
      refuse({ file: root.file }, `the spec has more than the limit of ${LIMITS.files} files.`, "Bundle it.");
    }
    const read = await limit.map(
      addresses,
      async (address) => [address, await tryRead(new URL(address))] as const,
    );
    for (const [address, result] of read) found.set(address, result);
    level = read.flatMap(([, result]) => ("value" in result ? [result] : []));
  }
  return found;
}

async function readText(url: URL, file: string, access: FilePolicy): Promise<[string, URL]> {
  const [bytes, finalUrl] = await readBytes(url, file, access);
  return [decodeText(bytes, file), withoutLogin(finalUrl)];
}

async function readSource(url: URL, file: string, access: FilePolicy): Promise<SpecSource> {
  return parseSource(...(await readText(url, file, access)), file);
}

/** Reads a spec's main file. If the address is that of a documentation page, it reads the spec that the page shows. */
async function readRoot(url: URL, file: string, access: FilePolicy): Promise<SpecSource> {
  const [text, finalUrl] = await readText(url, file, access);
  const read = async (other: URL): Promise<string> => (await readText(other, webName(other), access))[0];
  const found =
    isWeb(finalUrl) && isHtml(text) ? await findSpecOnPage(text, finalUrl, file, read) : undefined;
  if (found && "url" in found) return readSource(withoutLogin(found.url), webName(found.url), access);
  return parseSource(found?.text ?? text, finalUrl, file);
}

function parseLocation(location: string): URL {
  if (!/^(?:https?|file):\/\//i.test(location)) return pathToFileURL(location);
  if (!URL.canParse(location)) refuse({ file: location }, "this is not a valid URL.", "Check the address.");
  return new URL(location);
}

const withoutLogin = (url: URL): URL => Object.assign(new URL(url), { username: "", password: "", hash: "" });

/** Names a URL in messages. The query is left out, since it may hold a key. */
const webName = (url: URL): string => url.origin + url.pathname;

function nameBeside(root: SpecSource, url: URL): string {
  if (isWeb(url)) return webName(url);
  try {
    return join(dirname(root.file), relative(dirname(fileURLToPath(root.url)), fileURLToPath(url)));
  } catch {
    return url.href;
  }
}

/** Validates the given headers, and adds a Basic header if the URL has a user name. */
function checkHeaders(url: URL, given: Record<string, string> = {}): Record<string, string> {
  const headers = new Map<string, string>();
  if (url.username)
    headers.set(
      "authorization",
      `Basic ${encodeBasic(percentDecode(url.username), percentDecode(url.password))}`,
    );
  for (const [name, value] of Object.entries(given)) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || /[^\t -~\u0080-\u00ff]/.test(value)) {
      const message = "a --header has a character that HTTP does not allow.";
      refuse(
        { file: isWeb(url) ? webName(url) : url.href },
        message,
        'Write it as "Name: value" on one line.',
      );
    }
    headers.set(name.toLowerCase(), value);
  }
  return Object.fromEntries(headers);
}
