import { isUtf8 } from "node:buffer";
import { isRecord } from "../json.js";

/** A model cannot read base64 reliably, so a text file that an API sends that way is also given as text. */
export function addDecodedText(value: unknown): unknown {
  if (!isRecord(value) || value.encoding !== "base64" || typeof value.content !== "string") return value;
  const bytes = Buffer.from(value.content, "base64");
  const isText = bytes.length > 0 && isUtf8(bytes) && !bytes.includes(0);
  return isText ? { decoded_content: bytes.toString(), ...value } : value;
}
