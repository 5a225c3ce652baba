import { decodeHTMLAttribute } from "entities/decode";
import { listed } from "../../runtime/text/words.js";
import { refuse } from "./refuse.js";

// People often give the address of a Swagger UI, Redoc, RapiDoc or Scalar page in place of the spec's own.

export const isHtml = (text: string): boolean =>
  /^\s*</.test(text) &&
  /<(?:!doctype html|html|head|body|div|script|title|h1|p)\b/i.test(text.slice(0, 4000));

/** The attributes and settings in which these pages name their spec. Each pattern captures the address. */
const SPEC_ADDRESSES = [
  /\b(?:spec-url|data-url|data-source|data-spec-url|apiDescriptionUrl)\s*=\s*["']?([^"'\s>]+)/gi,
  /\bRedoc\.init\(\s*["'`]([^"'`]+)/g,
  /(?<![\w.-])["']?(?:url|specUrl|spec_url)["']?\s*[:=]\s*["'`]([^"'`\s]+)["'`]/g,
];
/** The files that hold Swagger UI's settings where the page itself does not. */
const SETTINGS_ADDRESSES = [
  /<script\b[^>]*\bsrc\s*=\s*["']?([^"'\s>]*(?:init[\w-]*|config|index)\.js[^"'\s>]*)/gi,
  /\bconfigUrl["']?\s*:\s*["']([^"']+)/g,
];
/** Swagger UI ships with this address, and some frameworks leave it in beside their own. */
const DEMO_HOST = /^petstore\d*\.swagger\.io$/;
const MAX_SETTINGS_FILES = 4;

/** A spec that a page leads to: its address, or its text where the page holds the spec itself. */
export type FoundSpec = { url: URL } | { text: string };

/** Finds the one spec that a documentation page shows. Only the page's own origin is read. */
export async function findSpecOnPage(
  html: string,
  page: URL,
  file: string,
  read: (url: URL) => Promise<string>,
): Promise<FoundSpec | undefined> {
  const baseHref = /<base\b[^>]*\bhref\s*=\s*["']([^"']+)/i.exec(html)?.[1];
  const base = baseHref && URL.canParse(baseHref, page.href) ? new URL(baseHref, page) : page;
  const findAll = (text: string, patterns: RegExp[]): URL[] =>
    patterns
      .flatMap((pattern) => [...text.matchAll(pattern)])
      .map(([, address = ""]) => decodeHTMLAttribute(address.replaceAll("\\/", "/")))
      .filter((address) => URL.canParse(address, base.href))
      .map((address) => new URL(address, base))
      .filter(({ hostname, protocol }) => !DEMO_HOST.test(hostname) && /^https?:$/.test(protocol));

  // Swagger UI's `?url=` overrides what the page names.
  const asked = page.searchParams.get("url");
  let specs = asked ? findAll(`url: "${asked}"`, SPEC_ADDRESSES) : [];
  const texts = /swagger|redoc|rapi-?doc|scalar|openapi|elements-api/i.test(html) ? [html] : [];
  for (const text of texts) {
    if (specs.length > 0) break;
    const embedded = /"swaggerDoc":\s*(\{[\s\S]*?\n {2}\}),\s*"customOptions"/.exec(text)?.[1];
    if (embedded) return { text: embedded };
    specs = findAll(text, SPEC_ADDRESSES);
    for (const url of specs.length > 0 ? [] : findAll(text, SETTINGS_ADDRESSES)) {
      if (url.origin === page.origin && texts.length <= MAX_SETTINGS_FILES)
        texts.push(await read(url).catch(() => ""));
    }
  }

  const addresses = [...new Set(specs.map(({ href }) => href))];
  const [url] = specs;
  if (addresses.length > 1)
    refuse(
      { file },
      `this page shows ${addresses.length} specs.`,
      `Give one of them: ${listed(addresses, "or", 8)}`,
    );
  if (url && url.origin !== page.origin)
    refuse(
      { file },
      "this page shows a spec from another origin.",
      `If you trust it, give its address: ${url.href}`,
    );
  return url && { url };
}
