import type { Schema, Schemas } from "../../runtime/plan/schema.js";
import type { Outline } from "../operations/operation-info.js";
import { type Kind, kindOf, propertiesIn } from "../responses/shapes.js";
import { firstOf } from "../text/collections.js";
import { squash } from "../text/nouns.js";

// Surest first. Each is matched, without case or punctuation, against a key and against it after its parent's.
const NEXT_CURSOR = [
  /^next(?!sync)\w*(cursor|token|marker)$/,
  /(cursors?|paging|pagination|page)(next|after)$/,
  /^(next|nextpage)offset$/,
  /^(end|after)?cursor$/,
  /^(continuation|pagination)(token)?$/,
  /^(continue|bookmark|scrollid|after|marker|lastevaluated\w+)$/,
];
const NEXT = [/^(odata)?next(page)?(url|uri|link|href)?$/];
const TOTAL = [
  /^total(count|items|results|records|elements|entries|size|hits|rows)?$/,
  /^(odatacount|numfound)$/,
];
const MORE = [/^(has|is)?(more|next)(page|pages|items|results)?$/, /^(is)?truncated$/];

/** Where an answer says how its list goes on. `next` may hold a URL or a cursor. */
export type PageNotes = Partial<Record<"nextCursor" | "next" | "total" | "more", string[]>>;

export function pageNotesOf({ answer, items = [] }: Outline, schemas: Schemas): PageNotes {
  const notes = answer ? notesIn(answer, [], items, schemas) : [];
  const find = (patterns: RegExp[], ...kinds: Kind[]): string[] | undefined => {
    const fitting = notes.filter(({ kind }) => kind === "any" || kinds.includes(kind));
    return firstOf(
      patterns,
      (pattern) => fitting.find(({ names }) => names.some((name) => pattern.test(name)))?.path,
    );
  };
  const has = (key: string): boolean => notes.some(({ path }) => path.join() === key);
  // `count` is often the size of one page; in `{ count, next, previous, results }` it is the total.
  const count = has("count") && has("next") && has("previous") ? ["count"] : undefined;
  return {
    nextCursor: find(NEXT_CURSOR, "text", "number"),
    next: find(NEXT, "text"),
    total: find(TOTAL, "number") ?? count,
    more: find(MORE, "flag"),
  };
}

interface Note {
  path: string[];
  schema: Schema;
  kind: Kind;
  names: [string, string];
}

const MAX_DEPTH = 3;

/** The values beside a list, shallowest first. Stays out of objects that are not about paging. */
function notesIn(parent: Schema, path: string[], items: string[], schemas: Schemas): Note[] {
  const here = Object.entries(propertiesIn(parent, schemas)).map(
    ([key, schema]): Note => ({
      path: [...path, key],
      schema,
      kind: kindOf(schema, schemas),
      names: [squash(key), squash(path.at(-1) ?? "") + squash(key)],
    }),
  );
  const leadsOn = (note: Note): boolean =>
    note.path.at(-1) === items[path.length] || /meta|pag|link|cursor|next|info/.test(note.names[0]);
  const inner = path.length < MAX_DEPTH ? here.filter((note) => note.kind === "object" && leadsOn(note)) : [];
  return [...here, ...inner.flatMap((note) => notesIn(note.schema, note.path, items, schemas))];
}
