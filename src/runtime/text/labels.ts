import { words } from "./words.js";

/** The fields by which people know a record, by kind, best first. Each is written without case or separators. */
export const LABEL_FIELDS = {
  name: ["name", "displayname", "fullname", "realname"],
  /** Names a record only where it has no name: a person's `title` is a job. */
  heading: ["title", "subject", "label", "summary"],
  /** Names a person, or a record that has no name: a file's `username` is its uploader's. */
  handle: ["username", "login", "handle"],
  email: ["email", "emailaddress"],
  slug: ["slug"],
  namePart: ["filename", "firstname", "lastname"],
  /** Stands in for a label in a message, as a comment's text does. */
  content: ["text", "body"],
};

const RANKED = Object.entries(LABEL_FIELDS).flatMap(([kind, fields]) =>
  fields.map((field) => ({ field, kind: kind as keyof typeof LABEL_FIELDS })),
);

/** The kind of label that a field of this name holds, and its rank among all labels, where 0 is the best. */
export function classifyLabel(name: string): { kind: keyof typeof LABEL_FIELDS; rank: number } | undefined {
  const squashed = words(name).join("");
  const rank = RANKED.findIndex(({ field }) => field === squashed);
  const found = RANKED[rank];
  return found && { kind: found.kind, rank };
}

/** The fields by which a request may refer to a record in place of its ID, the likeliest first. */
export const REFERENCE_NAMES = ["login", "username", "name", "key", "slug", "email", "title"];
