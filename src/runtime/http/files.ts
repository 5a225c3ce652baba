import { isUtf8 } from "node:buffer";
import { basename } from "node:path";
import { essenceOf, isText, sniff } from "./media-type.js";
import { readFromFolder } from "./request/folder.js";
import { invalid } from "./request/invalid.js";
import type { HttpSettings } from "./settings.js";

export const FILE_ARGUMENT_NOTE =
  "A file: its text, or data:<type>;name=<file name>;base64,<data>, or file:<path> in the server's upload folder.";

export class Upload {
  constructor(
    readonly bytes: Buffer,
    readonly name: string,
    readonly mediaType: string,
  ) {}

  /** Previews and logs show this in place of the content. */
  toJSON(): string {
    return `(${this.name}, ${this.mediaType}, ${this.bytes.length} bytes)`;
  }
}

interface Source {
  bytes: Buffer;
  name?: string;
  mediaType?: string;
}

const DATA_URI = /^data:([\w.+-]+\/[\w.+-]+)?((?:;[^;,\n]*)*),/i;
/** A model that gives a bare path means the file, not a file that holds the path. */
const BARE_PATH = /^(\.{0,2}\/|[a-z]:[\\/]|\.{1,2}\\)[\p{L}\p{N}_.][^\n]{0,1000}$/iu;

/** Reads a file argument. `declared` is the media type that the spec gives the file. */
export async function readUpload(
  text: string,
  argument: string,
  declared: string | undefined,
  settings: HttpSettings,
): Promise<Upload> {
  const source = await sourceOf(text, argument, declared, settings);
  const { bytes, name } = source;
  const { lookup, extension } = (await import("mime-types")).default;
  // A list, a wildcard or "any bytes" leaves the choice to the file.
  const exact = declared && !/[*,]|octet-stream/.test(declared) ? declared : undefined;
  const mediaType =
    source.mediaType ||
    exact ||
    (name && lookup(name)) ||
    sniff(bytes) ||
    (isUtf8(bytes) ? "text/plain" : "application/octet-stream");
  return new Upload(bytes, name ?? `${argument}.${extension(mediaType) || "bin"}`, mediaType);
}

async function sourceOf(
  text: string,
  argument: string,
  declared: string | undefined,
  settings: HttpSettings,
): Promise<Source> {
  const dataUri = DATA_URI.exec(text);
  if (dataUri) return fromDataUri(dataUri, argument);
  if (text.startsWith("base64:")) return { bytes: strictBase64(text.slice("base64:".length), argument) };
  const binary = isText(essenceOf(declared)) ? undefined : bareBase64(text);
  if (binary) return { bytes: binary };
  if (!/^file:\S[^\n]*$/.test(text) && !BARE_PATH.test(text)) return { bytes: Buffer.from(text) };
  const { path, bytes } = await readFromFolder(text, argument, settings);
  return { bytes, name: basename(path) };
}

function fromDataUri(
  { 0: head, 1: mediaType, 2: list = "", input }: RegExpExecArray,
  argument: string,
): Source {
  const name = /;(?:file)?name="?([^;"]+)/i.exec(list)?.[1];
  const data = percentDecode(input.slice(head.length));
  return {
    bytes: /;base64(;|$)/i.test(list) ? strictBase64(data.toString("latin1"), argument) : data,
    name: name && basename(percentDecode(name).toString()),
    mediaType,
  };
}

/** Unlike `decodeURIComponent`, takes any bytes, and a `%` that starts no escape. */
function percentDecode(text: string): Buffer {
  const byteOf = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  return Buffer.from(
    Buffer.from(text)
      .toString("latin1")
      .replace(/%([\da-f]{2})/gi, byteOf),
    "latin1",
  );
}

/** `Buffer.from` skips what it cannot read, which would upload a damaged file without a word. */
function strictBase64(text: string, argument: string): Buffer {
  const digits = text.replace(/\s+/g, "").replace(/={1,2}$/, "");
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1) {
    throw invalid(argument, "is not whole, valid base64", FILE_ARGUMENT_NOTE);
  }
  return Buffer.from(digits, "base64");
}

/** Unmarked base64 counts only where it can hardly be text, since a word or a hash is valid base64 too. */
function bareBase64(text: string): Buffer | undefined {
  const digits = text.replace(/\r?\n/g, "");
  const bytes = Buffer.from(digits, "base64");
  if (bytes.toString("base64") !== digits) return undefined;
  const isLongAndMixed = digits.length > 64 && [/[a-z]/, /[A-Z]/, /[\d+]/].every((kind) => kind.test(digits));
  const isReadable = digits.length >= 12 && /^[\s -~]+$/.test(bytes.toString("latin1"));
  return digits.endsWith("=") || isLongAndMixed || isReadable || sniff(bytes) ? bytes : undefined;
}
