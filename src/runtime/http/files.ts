import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { isRecord } from "../text/json.js";
import { isText, parseEssence, sniff } from "./media-type.js";
import { readFromFolder } from "./request/folder.js";
import { invalidArgument } from "./request/invalid.js";
import type { HttpSettings } from "./settings.js";

export const FILE_ARGUMENT_NOTE =
  "A file: its text, or data:<type>;name=<file name>;base64,<data>, or file:<path> in the server's upload folder.";

export class Upload {
  constructor(
    readonly bytes: Buffer,
    readonly name: string,
    readonly mediaType: string,
    readonly isFromDisk = false,
  ) {}

  /** Previews and logs show this in place of the content. */
  toJSON(): string {
    return `(${this.name}, ${this.mediaType}, ${this.bytes.length} bytes)`;
  }
}

/** A hash of the files from disk in a body, which is a file, or a form with files among its fields. */
export function hashDiskFiles(body: unknown): string | undefined {
  const parts = body instanceof Upload || !isRecord(body) ? [body] : Object.values(body).flat();
  const files = parts.filter((part): part is Upload => part instanceof Upload && part.isFromDisk);
  return files.map(({ bytes }) => createHash("sha256").update(bytes).digest("base64url")).join() || undefined;
}

interface UploadSource {
  isFromDisk?: boolean;
  bytes: Buffer;
  name?: string;
  mediaType?: string;
}

const DATA_URI = /^data:([\w.+-]+\/[\w.+-]+)?((?:;[^;,\n]*)*),/i;
/** A value such as `./a.png` is taken as a path, and not as the content of a text file. */
const BARE_PATH = /^(\.{0,2}\/|[a-z]:[\\/]|\.{1,2}\\)[\p{L}\p{N}_.][^\n]{0,1000}$/iu;

/** Reads a file argument. `declared` is the media type that the spec gives the file. */
export async function readUpload(
  text: string,
  argument: string,
  declared: string | undefined,
  settings: HttpSettings,
): Promise<Upload> {
  const source = await loadSource(text, argument, declared, settings);
  const { bytes, name } = source;
  const { lookup, extension } = (await import("mime-types")).default;
  // If the spec gives a list, a wildcard or `application/octet-stream`, the file decides its own type.
  const exact = declared && !/[*,]|octet-stream/.test(declared) ? declared : undefined;
  const mediaType =
    source.mediaType ||
    exact ||
    (name && lookup(name)) ||
    sniff(bytes) ||
    (isUtf8(bytes) ? "text/plain" : "application/octet-stream");
  return new Upload(
    bytes,
    name ?? `${argument}.${extension(mediaType) || "bin"}`,
    mediaType,
    source.isFromDisk,
  );
}

async function loadSource(
  text: string,
  argument: string,
  declared: string | undefined,
  settings: HttpSettings,
): Promise<UploadSource> {
  const dataUri = DATA_URI.exec(text);
  if (dataUri) return fromDataUri(dataUri, argument);
  if (text.startsWith("base64:"))
    return { bytes: decodeStrictBase64(text.slice("base64:".length), argument) };
  const binary = isText(parseEssence(declared)) ? undefined : decodeBareBase64(text);
  if (binary) return { bytes: binary };
  if (!/^file:\S[^\n]*$/.test(text) && !BARE_PATH.test(text)) return { bytes: Buffer.from(text) };
  const { path, bytes } = await readFromFolder(text, argument, settings);
  return { bytes, name: basename(path), isFromDisk: true };
}

function fromDataUri(
  { 0: head, 1: mediaType, 2: list = "", input }: RegExpExecArray,
  argument: string,
): UploadSource {
  const name = /;(?:file)?name="?([^;"]+)/i.exec(list)?.[1];
  const data = percentDecode(input.slice(head.length));
  return {
    bytes: /;base64(;|$)/i.test(list) ? decodeStrictBase64(data.toString("latin1"), argument) : data,
    name: name && basename(percentDecode(name).toString()),
    mediaType,
  };
}

/** Unlike `decodeURIComponent`, this accepts bytes that are not UTF-8, and a stray `%`. */
function percentDecode(text: string): Buffer {
  const decodeByte = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  return Buffer.from(
    Buffer.from(text)
      .toString("latin1")
      .replace(/%([\da-f]{2})/gi, decodeByte),
    "latin1",
  );
}

/** `Buffer.from` skips invalid characters, which would silently upload a damaged file. */
function decodeStrictBase64(text: string, argument: string): Buffer {
  const digits = text.replace(/\s+/g, "").replace(/={1,2}$/, "");
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1) {
    throw invalidArgument(argument, "is not whole, valid base64", FILE_ARGUMENT_NOTE);
  }
  return Buffer.from(digits, "base64");
}

/** Decodes unmarked base64 only if it is unlikely to be text, since a word or a hash is valid base64 too. */
function decodeBareBase64(text: string): Buffer | undefined {
  const digits = text.replace(/\r?\n/g, "");
  const bytes = Buffer.from(digits, "base64");
  if (bytes.toString("base64") !== digits) return undefined;
  const isLongAndMixed = digits.length > 64 && [/[a-z]/, /[A-Z]/, /[\d+]/].every((kind) => kind.test(digits));
  const isReadable = digits.length >= 12 && /^[\s -~]+$/.test(bytes.toString("latin1"));
  return digits.endsWith("=") || isLongAndMixed || isReadable || sniff(bytes) ? bytes : undefined;
}
