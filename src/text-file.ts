import { readFile } from "node:fs/promises";
import { Problems } from "./problem.js";

/** `subject` is what a problem calls the file, such as "the manifest". */
export async function readText(file: string, subject: string, remedy: string): Promise<string> {
  const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) => {
    throw new Problems([{ place: { file }, message: `${subject} cannot be read (${error.code}).`, remedy }]);
  });
  return decodeText(bytes, file);
}

/** Decodes a file as editors save it: UTF-8 or UTF-16, with or without a BOM, with any line ending. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const encoding = detectEncoding(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lines = new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/);
    const line = lines.findIndex((candidate) => candidate.includes("\ufffd"));
    const place = { file, line: line + 1, column: (lines[line]?.indexOf("\ufffd") ?? 0) + 1 };
    const message = `this is not valid ${encoding.toUpperCase()}.`;
    throw new Problems([{ place, message, remedy: "Save the file as UTF-8." }]);
  }
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** Without a BOM, UTF-16 is recognised by the zero byte in its first character, which is assumed to be ASCII. */
function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}
