import type { Hint } from "../../failure.js";
import { saveDownload } from "../../store/downloads.js";
import { defined, isRecord, parseJson } from "../../text/json.js";
import type { ContentBlock } from "../../types.js";
import { describeSelf, formatCall } from "./command-line.js";
import { findSelector, type ToolCommands } from "./commands.js";

/** A hint as a shell shows it. */
export interface CommandHint {
  command: string;
  /** The flags that must be added to the command. */
  needs?: string[];
  why: string;
}

export interface ShellResult {
  next?: CommandHint[];
  [field: string]: unknown;
}

/** The result that an MCP client gets, with each hint as a command and each image or file saved to disk. */
export async function toShellResult(
  content: ContentBlock[],
  commands: ToolCommands,
  files: Map<string, string>,
): Promise<ShellResult> {
  const toCommand = async (hint: Hint): Promise<CommandHint | Hint> => {
    const tool = commands.findTool(hint.tool);
    if (!tool) return hint;
    const selected = hint.arguments[findSelector(tool) ?? ""];
    const command = await commands.describe(tool, typeof selected === "string" ? selected : undefined);
    const toFlag = (name: string): string =>
      `--${command.flags.find(({ argument }) => argument === name)?.name ?? name}`;
    const line = `${describeSelf()} ${formatCall(command, hint.arguments, files)}`;
    return defined({ command: line, needs: hint.needs?.map(toFlag), why: hint.why });
  };
  const convert = async (value: unknown): Promise<unknown> => (isHint(value) ? toCommand(value) : value);

  const [first, ...attachments] = content;
  const result = parseJson(first?.type === "text" ? first.text : "{}") as Record<string, unknown>;
  if (Array.isArray(result.next)) result.next = await Promise.all(result.next.map(convert));
  for (const candidate of Array.isArray(result.candidates) ? result.candidates : []) {
    if (isRecord(candidate) && candidate.call) candidate.call = await convert(candidate.call);
  }
  const saved = await Promise.all(attachments.map(saveAttachment));
  if (saved.length > 0) result.files = [...saved, ...(Array.isArray(result.files) ? result.files : [])];
  return result;
}

const isHint = (value: unknown): value is Hint =>
  isRecord(value) && typeof value.tool === "string" && isRecord(value.arguments);

async function saveAttachment(block: ContentBlock): Promise<unknown> {
  const source = block.type === "resource" ? { ...block.resource, data: block.resource.blob } : block;
  if (!("data" in source)) return block;
  const path = await saveDownload(Buffer.from(source.data, "base64"), { mediaType: source.mimeType }, "");
  return { path, mimeType: source.mimeType };
}
