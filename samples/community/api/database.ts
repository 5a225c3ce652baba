import type { Fields } from "../../support/handler.js";
import { type Row, Table } from "../../support/table.js";

export interface Kind {
  firstId: number;
  defaults?: Fields;
  /** The fields that `q` searches. */
  search?: string[];
  /** Fields whose values no two rows may share. */
  unique?: string[];
  /** Fields that count the rows of another table which refer to this row. */
  counts?: Record<string, string>;
  /** Fields that are worked out for each answer. */
  derived?: (row: Row) => Fields;
  /** Stored, but not part of an answer. */
  hidden?: string[];
}

const KINDS = {
  community: { firstId: 1 },
  space: {
    firstId: 11,
    defaults: { description: "", visibility: "public", archived: false },
    search: ["name", "slug", "description"],
    unique: ["slug"],
    counts: { member_count: "membership", post_count: "post" },
  },
  member: {
    firstId: 1001,
    defaults: { headline: "", accepts_messages: true, status: "active", suspension_reason: null },
    search: ["name", "email", "headline"],
    unique: ["email"],
  },
  membership: {
    firstId: 1,
    defaults: { role: "member" },
    unique: ["space_id", "member_id"],
    hidden: ["id", "created_at"],
  },
  invitation: { firstId: 601, defaults: { status: "pending" }, unique: ["space_id", "email"] },
  badge: { firstId: 71, unique: ["name"], counts: { award_count: "award" } },
  award: { firstId: 1, unique: ["member_id", "badge_id"], hidden: ["id"] },
  post: {
    firstId: 2001,
    defaults: { status: "published", pinned: false, locked: false },
    search: ["title", "body"],
    counts: { comment_count: "comment", reaction_count: "reaction" },
  },
  comment: { firstId: 3001, defaults: { status: "published" }, search: ["body"] },
  reaction: { firstId: 8001, unique: ["post_id", "member_id", "emoji"] },
  event: {
    firstId: 401,
    defaults: { status: "scheduled", capacity: 40 },
    counts: { registration_count: "attendee" },
    derived: ({ starts_at }) => ({ upcoming: Date.parse(String(starts_at)) > Date.now() }),
  },
  attendee: {
    firstId: 1,
    defaults: { status: "registered" },
    unique: ["event_id", "member_id"],
    hidden: ["id"],
  },
  message: { firstId: 5001 },
  report: { firstId: 701, defaults: { status: "open" } },
  log: { firstId: 9001 },
  webhook: { firstId: 91, defaults: { active: true } },
  delivery: { firstId: 7001, defaults: { status: "queued" } },
  export: { firstId: 901, defaults: { format: "csv", status: "queued" }, hidden: ["rows"] },
} satisfies Record<string, Kind>;

export type Noun = keyof typeof KINDS;

const NOUNS = Object.keys(KINDS) as Noun[];
const MEMBER_ROLES = ["author", "sender", "recipient", "reporter", "moderator"];

/** The member whom the token belongs to. */
export const ME = KINDS.member.firstId;

export const kindOf = (noun: Noun): Kind => KINDS[noun];

/** What a field refers to: `space_id` to a space, `author_id` to a member. */
function referent(field: string): Noun | undefined {
  const name = /^(.+)_id$/.exec(field)?.[1] ?? "";
  return MEMBER_ROLES.includes(name) ? "member" : NOUNS.find((noun) => noun === name);
}

export class Database {
  readonly tables = Object.fromEntries(
    NOUNS.map((noun) => [noun, new Table(noun, kindOf(noun).firstId, kindOf(noun).defaults)]),
  ) as Record<Noun, Table>;

  /** Answers 404 unless everything that these values refer to exists. */
  checkReferences(values: Fields): void {
    for (const [field, id] of Object.entries(values)) {
      const noun = referent(field);
      if (noun) this.tables[noun].get(id);
    }
  }

  /** A row as the API shows it: with its counts, and `space: { id, name }` in place of `space_id`. */
  show(noun: Noun, row: Row): Fields {
    const { counts = {}, hidden = [], derived } = kindOf(noun);
    const shown = Object.entries(row)
      .filter(([field]) => !hidden.includes(field))
      .map(([field, value]) => {
        const target = referent(field);
        return target ? [field.replace(/_id$/, ""), this.brief(target, value)] : [field, value];
      });
    const counted = Object.entries(counts).map(([field, other]) => [
      field,
      this.tables[other as Noun].where({ [`${noun}_id`]: row.id }).length,
    ]);
    return { ...Object.fromEntries([...shown, ...counted]), ...derived?.(row) };
  }

  brief(noun: Noun, id: unknown): Fields {
    const { name, title } = this.tables[noun].get(id);
    return { id, name, title };
  }

  /** Removes a row and every row that refers to it. */
  remove(noun: Noun, row: Row): void {
    this.tables[noun].remove(row);
    const refersToIt = (other: Row): boolean =>
      Object.entries(other).some(([field, id]) => id === row.id && referent(field) === noun);
    for (const other of NOUNS) {
      for (const dependent of this.tables[other].rows.filter(refersToIt)) this.remove(other, dependent);
    }
  }
}
