import { promisify } from "node:util";
import { Failure } from "../../failure.js";
import { isJson, parseEssence, sniff } from "../media-type.js";
import type { HttpSettings } from "../settings.js";
import { tooLarge } from "./faults.js";
import type { WireResponse } from "./wire.js";

export const ACCEPTED_ENCODINGS = "gzip, deflate, br";

/** Undoes the content encoding. The bytes decide, because servers both omit that header and send it wrongly. */
export async function decompress(reply: WireResponse, settings: HttpSettings): Promise<WireResponse> {
  const { headers } = reply;
  const isGzip = (bytes: Buffer): boolean => sniff(bytes) === "application/gzip";
  const unlabelled = isGzip(reply.body) && isJson(parseEssence(headers["content-type"])) ? "gzip" : undefined;
  const encodings = headers["content-encoding"] ?? unlabelled;
  if (!encodings || reply.body.length === 0) return reply;

  const zlib = await import("node:zlib");
  const options = {
    maxOutputLength: settings.maxResponseBytes || undefined,
    // A stream that we stopped reading has no end mark.
    ...(reply.stillOpen && { finishFlush: zlib.constants.Z_SYNC_FLUSH }),
  };
  let { body } = reply;
  for (const encoding of encodings
    .toLowerCase()
    .split(/\s*,\s*/)
    .reverse()) {
    const inflate = ((body[0] ?? 0) & 0x0f) === 8 ? zlib.inflate : zlib.inflateRaw;
    try {
      if (encoding === "br") body = await promisify(zlib.brotliDecompress)(body, options);
      else if (encoding !== "identity" && isGzip(body)) body = await promisify(zlib.gunzip)(body, options);
      else if (encoding === "deflate") body = await promisify(inflate)(body, options);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") throw tooLarge(settings);
      if (/^\s*[{["<]/.test(body.toString("latin1", 0, 16))) continue;
      throw new Failure("transient", `The response's ${encoding} compression is damaged.`, {
        isRetryable: true,
      });
    }
  }
  return { ...reply, body };
}
