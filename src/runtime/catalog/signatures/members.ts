import { flatten, type Schema, type Schemas } from "../../plan/schema.js";
import { classifyKey } from "../../text/concise/keys.js";
import { words } from "../../text/words.js";
import { type NoteDetail, trimNote } from "./notes.js";

/** A field of an object type, or an argument. */
export interface Member {
  name: string;
  schema: Schema;
  required?: boolean;
  /** Replaces the type that its schema gives. */
  type?: string;
  /** Leads its note, whatever the detail. */
  remark?: string;
}

const RANK = { required: 0, identity: 1, state: 2, other: 3, setting: 4, link: 5 };
/** A response with no more room than this shows only what identifies a record and gives its state. */
const BRIEF = 8;

/** The members that matter most, in their own order. Required ones are kept beyond `room`, unless that is 0. */
export function chooseMembers(members: Member[], room: number, isResponse: boolean): Member[] {
  if (members.length <= room) return members;
  const ranked = members.toSorted((a, b) => rankMember(a) - rankMember(b));
  const keys = ranked.filter((member) => rankMember(member) <= RANK.state).length;
  const count = isResponse && room <= BRIEF && keys > 0 ? Math.min(room, keys) : room;
  const kept = new Set(ranked.filter(({ required }, at) => at < count || (required && room > 0)));
  return members.filter((member) => kept.has(member));
}

function rankMember({ name, required, schema }: Member): number {
  if (required) return RANK.required;
  const { ownId, id, twinId, label, gist, page, address, decoration, setting } = classifyKey(name);
  if (ownId || label || (id && words(name).length === 1)) return RANK.identity;
  if (gist || page) return RANK.state;
  if (twinId || decoration || schema.deprecated || address) return RANK.link;
  return setting ? RANK.setting : RANK.other;
}

/** An argument's remark, note and default. `context` holds words that the note need not repeat. */
export function describeMember(
  { name, schema, remark }: Member,
  schemas: Schemas,
  context: string,
  detail: NoteDetail,
): string {
  const { description = "", enum: values = [], default: fallback } = flatten(schema, schemas);
  const note = trimNote(description, `${name} ${values.join(" ")} ${context}`, detail);
  const showsDefault = fallback && typeof fallback !== "object" && !/default/i.test(note);
  return [remark, note, showsDefault && `default ${fallback}`].filter(Boolean).join("; ");
}
