import type { ScriptSettings } from "../../sandbox/settings.js";
import type { Settings, SettingsTable } from "../../settings.js";

export const CALL_SETTINGS = {
  toolsets: { default: "", about: "Serve only these toolsets, separated by commas." },
  readOnly: { default: false, about: "Serve only the tools and operations that read." },
  maskSecrets: {
    default: false,
    about: "Mask what looks like a token or a password in the concise result of a read. Drafts turn it on.",
  },
  toolPrefix: { default: "", about: "Put this in front of every tool's name." },
  timeZone: {
    default: "",
    about: 'The IANA time zone for dates such as "yesterday". If unset, it is the machine\'s.',
  },
  callTimeoutMs: { default: 50_000, about: "How long one tool call may take." },
  maxRequests: { default: 200, about: "How many requests one tool call may make." },
  stepConcurrency: { default: 6, about: "How many requests of one tool call run together." },
  maxUnconfirmedWrites: {
    default: 25,
    about:
      "How many writes a script, or a call over many items, may make without a preview. With 0, any such call that writes gets a preview.",
  },
  maxInlineFileBytes: {
    default: 3_500_000,
    about:
      "How many bytes of files one result may attach. A larger file is saved to disk, or linked. 0 means no limit.",
  },
  downloadDir: {
    default: "",
    about:
      "The folder for files that are too large to attach. If unset, they are kept for a day in a temporary folder.",
  },
  confirmTtlMs: { default: 300_000, about: "How long a confirm token lasts." },
  resumeTtlMs: { default: 3_600_000, about: "How long a resume token lasts." },
  loopLimit: {
    default: 3,
    about: "How many times a call may fail in the same way before the result tells the model to stop.",
  },
} satisfies SettingsTable;

export type CallSettings = Settings<typeof CALL_SETTINGS> & ScriptSettings;
