import { PassThrough, Writable } from "node:stream";
import type { Server } from "@modelcontextprotocol/server";
import { StdioServerTransport, serveStdio } from "@modelcontextprotocol/server/stdio";
import { serveReadsDirectly } from "./direct-reads.js";
import { protocolLog } from "./protocol-log.js";
import { createMcpServer } from "./server.js";
import type { Service, Serving } from "./service.js";

/** Clients wait about two seconds for a server to end before they kill it. */
const GRACE_MS = 1500;
const MAX_MESSAGE_BYTES = 128 * 1024 * 1024;

export function serveOverStdio({ runtime, observer }: Service): Serving {
  // The SDK drops the calls under way when its input ends, so it is not told that stdin has.
  const input = process.stdin.pipe(new PassThrough(), { end: false });
  const transport = new StdioServerTransport(input, reserveStdout(), { maxBufferSize: MAX_MESSAGE_BYTES });
  let legacyServer: Server | undefined;
  const connection = serveStdio(
    ({ era }) => {
      const server = createMcpServer(runtime, { era });
      legacyServer = era === "legacy" ? server : undefined;
      return server;
    },
    { transport, onerror: protocolLog(observer) },
  );
  serveReadsDirectly(transport, runtime, () => legacyServer);

  const stop = (): void => {
    process.stdin.destroy();
    const close = (): void => void connection.close();
    process.once("beforeExit", close);
    setTimeout(close, GRACE_MS).unref();
  };
  process.stdin.once("end", stop).once("error", stop);

  const stopped = new Promise<void>((resolve) => {
    const { onclose } = transport;
    transport.onclose = () => {
      onclose?.();
      resolve();
    };
  });
  return { stop, stopped };
}

/** Reserves stdout for the returned stream. Every other write to it, such as `console.log`, goes to stderr. */
function reserveStdout(): Writable {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  const reserved = new Writable({ decodeStrings: false, write: (line, _, done) => void write(line, done) });
  process.stdout.on("error", (error) => reserved.destroy(error));
  return reserved;
}
