import type { Schema } from "../../plan/schema.js";

/** The arguments that every tool takes for the server itself. None of them reaches the API. */
export const CONTROLS = {
  dry_run: { type: "boolean", description: "Preview only; change nothing." },
  confirm: { type: "string", description: "Token from this call's preview." },
  resume: { type: "string", description: "Token from an earlier result, to continue it." },
  response_format: { type: "string", enum: ["concise", "detailed"] },
  response_filter: { type: "string", description: "JMESPath over the result's data." },
} satisfies Record<string, Schema>;

export interface Controls {
  dry_run?: boolean;
  confirm?: string;
  resume?: string;
  response_format?: "concise" | "detailed";
  response_filter?: string;
}
