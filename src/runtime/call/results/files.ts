import type { ApiResponse } from "../../http/client.js";
import { saveDownload } from "../../store/downloads.js";
import { type ContentBlock, LOCAL_CALLER } from "../../types.js";
import type { Exchange } from "../context/exchange.js";
import { type Invocation, type LargeFile, type Reply, warn } from "../context/invocation.js";

type ApiFile = NonNullable<ApiResponse["file"]>;

/**
 * Attaches the files of these responses to a result, as far as they fit in one message. A client closes the
 * connection on a message that is too large, so any other file is saved to disk, or linked.
 */
export async function presentFiles(
  call: Invocation,
  exchanges: (Exchange | undefined)[],
): Promise<Pick<Reply, "files" | "largeFiles">> {
  const files: ContentBlock[] = [];
  const largeFiles: LargeFile[] = [];
  let room = call.settings.maxInlineFileBytes || Number.POSITIVE_INFINITY;
  for (const exchange of exchanges) {
    const file = exchange?.response.file;
    if (!file) continue;
    const bytes = Buffer.byteLength(file.base64, "base64");
    if (bytes <= room) {
      files.push(toBlock(file));
      room -= bytes;
    } else largeFiles.push({ ...(await locate(call, exchange, file)), mimeType: file.mediaType, bytes });
  }
  return { files, largeFiles };
}

function toBlock({ mediaType: mimeType, base64, name = "answer" }: ApiFile): ContentBlock {
  if (/^image\/(png|jpeg|gif|webp)$/.test(mimeType)) return { type: "image", data: base64, mimeType };
  if (mimeType.startsWith("audio/")) return { type: "audio", data: base64, mimeType };
  return {
    type: "resource",
    resource: { uri: `attachment:///${encodeURIComponent(name)}`, mimeType, blob: base64 },
  };
}

async function locate(
  call: Invocation,
  { endpoint, response }: Exchange,
  file: ApiFile,
): Promise<Pick<LargeFile, "path" | "url">> {
  const { downloadDir } = call.settings;
  const url = endpoint.method === "GET" ? response.url : undefined;
  // A caller over HTTP cannot read this machine's disk, so a link serves them better where there is one.
  const isSaved = downloadDir !== "" || call.scope.caller.id === LOCAL_CALLER.id || !url;
  let problem = "";
  try {
    if (isSaved) {
      const path = await saveDownload(Buffer.from(file.base64, "base64"), file, downloadDir);
      warn(call, "The file is too large to attach, so it is saved on the server's machine. See `files`.");
      return { path, url };
    }
  } catch (error) {
    problem = `, and it could not be saved (${(error as Error).message})`;
  }
  warn(
    call,
    `The file is too large to attach${problem}.${url ? " The user can fetch it from the URL in `files`, with their own credential." : ""}`,
  );
  return { url };
}
