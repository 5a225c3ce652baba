/** The type without its parameters, in lower case. */
export const parseEssence = (mediaType = ""): string =>
  mediaType
    .replace(/[;,].*/, "")
    .trim()
    .toLowerCase();

export const isJsonLines = (essence: string): boolean =>
  /(nd-?json|jsonl|json-?lines|json-seq)$/.test(essence);

export const isJson = (essence: string): boolean => /[/+.-]json(-[\d.]+)?$/.test(essence);

export const isXml = (essence: string): boolean => /[/+]xml$/.test(essence);

export const isForm = (essence: string): boolean => essence === "application/x-www-form-urlencoded";

export const isText = (essence: string): boolean =>
  isJson(essence) ||
  isJsonLines(essence) ||
  isXml(essence) ||
  isForm(essence) ||
  /^text\/|(yaml|toml|csv|javascript|graphql|sql)$/.test(essence);

const SIGNATURES: [mediaType: string, hex: RegExp][] = [
  ["image/png", /^89504e470d0a1a0a/],
  ["image/jpeg", /^ffd8ff/],
  ["image/gif", /^474946383[79]61/],
  ["image/webp", /^52494646.{8}57454250/],
  ["audio/wav", /^52494646.{8}57415645/],
  ["application/pdf", /^255044462d/],
  ["application/zip", /^504b0304/],
  ["application/gzip", /^1f8b08/],
];

/** Recognizes a few common file types by their first bytes. */
export function sniff(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 12);
  return SIGNATURES.find(([, hex]) => hex.test(start))?.[0];
}
