import { defined } from "../runtime/json.js";
import type { Field, Paging } from "../runtime/plan/endpoint.js";
import type { Schema, Schemas } from "../runtime/schema.js";
import { successes } from "./answer.js";
import { firstOf } from "./collections.js";
import { squash } from "./nouns.js";
import type { Outline } from "./outline.js";
import { aboutOf, type Kind, kindOf, propertiesIn } from "./shapes.js";

// Names are matched without case or punctuation.
const SIZE =
  /^(page)?(limit|size)$|^(per|max|(items|results|records)per)page(size)?$|^max(results?|items|records|count)$|^(pagelen|count|top|take|rows|first)$/;
const PAGE = /^page(number|num|no|index)?$|^(currentpage|p)$/;
const OFFSET = /^(page)?offset$|^(skip|skipcount|start|startat|startindex|firstresult|from)$/;
const CURSOR =
  /^(page|next|start|after|pagination)?cursor$|^(next|page|nextpage|continuation|pagination|skip|sync)token$|^(next)?marker$|^(continue|continuation|bookmark|next|nextpage|scrollid|exclusivestart\w+)$/;
const LAST_ID = /^(starting|start|page)?after(id)?$|^(since|last|from)id$/;

const NEXT_CURSOR =
  /^next\w*(cursor|token|marker|offset)$|(cursors?|paging|pagination|page)(next|after)$|^(end|after)?cursor$|^(continuation|pagination)(token)?$|^(continue|bookmark|scrollid|after|marker|lastevaluated\w+)$/;
const NEXT = /^(odata)?next(page)?(url|uri|link|href)?$/;
const TOTAL = /^total(count|items|results|records|elements|entries|size|hits|rows)?$|^(odatacount|numfound)$/;
const MORE = /^(has|is)?(more|next)(page|pages|items|results)?$|^(is)?truncated$/;

/** A value in an answer, outside its list. */
interface Note {
  path: string[];
  kind: Kind;
  /** Its key, and its key after its parent's. */
  names: string[];
}

/** How a list goes on. A cursor that the answer is known to hold is surer than counting. */
export function pagingOf(
  outline: Outline,
  fields: Record<string, Field>,
  schemas: Schemas,
): Paging | undefined {
  const { answer, items, operation } = outline;
  const notes = answer ? notesOf(answer, [], items ?? [], schemas) : [];
  const note = (pattern: RegExp, ...kinds: Kind[]): string[] | undefined =>
    notes.find(
      ({ names, kind }) =>
        (kind === "any" || kinds.includes(kind)) && names.some((name) => pattern.test(name)),
    )?.path;
  const inputs = Object.entries(fields).filter(([, field]) => field.in !== "path" && !field.date);
  const argument = (pattern: RegExp, fits: (field: Field) => boolean = () => true): string | undefined =>
    inputs.find(([, field]) => pattern.test(squash(field.name)) && fits(field))?.[0];
  const isNumber = ({ schema }: Field): boolean => kindOf(schema, schemas) === "number";
  const isOpaque = (field: Field): boolean =>
    !isNumber(field) && /cursor|token|next_page/i.test(aboutOf(field.schema, schemas));
  const counts = (field: Field): boolean =>
    isNumber(field) || (/page|offset|skip/i.test(field.name) && !isOpaque(field));

  const cursor = argument(CURSOR) ?? argument(PAGE, isOpaque) ?? argument(/^offset$/, isOpaque);
  const lastId =
    argument(LAST_ID) ??
    argument(/^since$/, (field) => isNumber(field) && /\bID\b/i.test(aboutOf(field.schema, schemas)));
  const nextCursor = note(NEXT_CURSOR, "text", "number") ?? note(/^nextpageoffset$/, "text");
  const next = note(NEXT, "text") ?? note(/^next(page)?(href|url|uri|link)$/, "text");
  const nextIsUrl = next !== undefined && (!cursor || /url|uri|link|href/i.test(next.join()));
  const hasLinkHeader =
    successes(operation).some(({ headers }) => headers.includes("link")) ||
    argument(LAST_ID, ({ schema }) => /link header/i.test(aboutOf(schema, schemas))) !== undefined;

  const ways: (Paging | false)[] = [
    nextCursor !== undefined && way("cursor", cursor ?? lastId, nextCursor),
    !nextIsUrl && next !== undefined && way("cursor", cursor, next),
    nextIsUrl && cursor !== undefined && { style: "link", argument: cursor, next },
    way("page", argument(PAGE, counts), next),
    way("offset", argument(OFFSET, counts), next),
    (nextIsUrl || hasLinkHeader) && { style: "link", argument: cursor ?? lastId, next },
    way("lastId", lastId),
    way("cursor", cursor),
  ];
  const found = firstOf(ways, (option) => option || undefined);
  if (!found) return undefined;
  const total = note(TOTAL, "number") ?? (next && notes.some(isTotalBesideNext) ? ["count"] : undefined);
  return defined({ ...found, size: argument(SIZE), total, more: note(MORE, "flag") });
}

const way = (style: Paging["style"], argument: string | undefined, next?: string[]): Paging | false =>
  argument !== undefined && { style, argument, next };

/** `count` is often the size of one page; in `{ count, next, previous, results }` it is the total. */
const isTotalBesideNext = (note: Note, _: number, notes: Note[]): boolean =>
  note.path.join() === "count" && notes.some(({ path }) => path.join() === "previous");

/** Shallowest first. Stays out of other lists' envelopes, whose paging is not this list's. */
function notesOf(schema: Schema, path: string[], items: string[], schemas: Schemas): Note[] {
  const here = Object.entries(propertiesIn(schema, schemas)).map(([key, property]) => ({
    property,
    path: [...path, key],
    kind: kindOf(property, schemas),
    names: [squash(key), squash(path.at(-1) ?? "") + squash(key)],
  }));
  const inner = here.filter(
    ({ kind, names: [name = ""], path: { [path.length]: key } }) =>
      kind === "object" &&
      path.length < 3 &&
      (key === items[path.length] || /meta|pag|link|cursor|next|info/.test(name)),
  );
  return [...here, ...inner.flatMap((note) => notesOf(note.property, note.path, items, schemas))];
}
