import {
  CLIENT_CAPABILITIES_META_KEY,
  type ClientCapabilities,
  type InputRequiredResult,
  inputRequired,
  inputResponse,
  ProtocolError,
  ProtocolErrorCode,
  type Server,
  type ServerContext,
} from "@modelcontextprotocol/server";
import { fingerprint, valueAt } from "../../text/json.js";
import type { CallOptions, ToolResult } from "../../types.js";

/** `modern` is revision 2026-07-28 and later. */
export type Era = "legacy" | "modern";

const QUESTION = "approval";

/**
 * The runtime alone decides whether a token is good: it is secret, bound to one call and works once.
 * The digest only tells two errors apart: state that a client altered (a protocol error), and an expired token.
 */
const encodeState = (token: string): string => `${token}.${fingerprint(token)}`;

function decodeState(state: string): string {
  const token = state.slice(0, state.lastIndexOf("."));
  if (state === encodeState(token)) return token;
  throw new ProtocolError(ProtocolErrorCode.InvalidParams, "requestState is not one that this server gave.");
}

/** The form has a required field, because some clients accept an empty form without showing it. */
export function askUser({ message, token }: NonNullable<ToolResult["ask"]>): InputRequiredResult {
  const question = inputRequired.elicit({
    message,
    requestedSchema: {
      type: "object",
      properties: { approve: { type: "boolean", title: "Approve", description: "Go ahead with this." } },
      required: ["approve"],
    },
  });
  return inputRequired({ inputRequests: { [QUESTION]: question }, requestState: encodeState(token) });
}

/** The reply comes beside the tool's arguments, never in them, so a model cannot write it. */
export function approvalOptions(
  server: Server,
  era: Era,
  { mcpReq }: ServerContext,
): Pick<CallOptions, "canAsk" | "approval"> {
  // An old client over HTTP declared its capabilities in another request, so it has none here.
  const capabilities =
    era === "modern"
      ? valueAt(mcpReq.envelope, [CLIENT_CAPABILITIES_META_KEY])
      : server.getClientCapabilities();
  if (!showsForms(capabilities as ClientCapabilities | undefined)) return { canAsk: false };

  const state = mcpReq.requestState();
  const reply = inputResponse(mcpReq.inputResponses, QUESTION);
  if (typeof state !== "string" || reply.kind !== "elicit") return { canAsk: true };
  const granted = reply.action === "accept" && reply.content?.approve === true;
  return { canAsk: true, approval: { token: decodeState(state), granted } };
}

/** A bare `elicitation: {}` means forms. */
export function showsForms(capabilities?: ClientCapabilities): boolean {
  const modes = capabilities?.elicitation;
  return modes !== undefined && (modes.form !== undefined || modes.url === undefined);
}
