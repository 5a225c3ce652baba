import { type Call, type Fields, Reply } from "../../support/handler.js";

/** Cuts a page from a list. Like many real APIs, this one has grown several ways to do it. */
export type Pager = (items: Fields[], call: Call) => unknown;

export const PAGING_PARAMETERS = ["page", "per_page", "offset", "limit", "cursor", "starting_after"];

function cut(items: Fields[], start: number, size: unknown): { data: Fields[]; next?: number } {
  const end = start + Number(size);
  return { data: items.slice(start, end), next: end < items.length ? end : undefined };
}

const numbered = (items: Fields[], { page, per_page }: Fields): ReturnType<typeof cut> =>
  cut(items, (Number(page) - 1) * Number(per_page), per_page);

export const whole: Pager = (items) => items;

export const byPage: Pager = (items, { query }) => ({
  data: numbered(items, query).data,
  meta: { page: query.page, per_page: query.per_page, total: items.length },
});

export const byOffset: Pager = (items, { query: { offset, limit } }) => ({
  results: cut(items, Number(offset), limit).data,
  total: items.length,
  offset,
  limit,
});

export const byCursor: Pager = (items, { query: { cursor = "", limit } }) => {
  const { data, next } = cut(items, Number(Buffer.from(String(cursor), "base64url").toString()), limit);
  return { data, next_cursor: next ? Buffer.from(String(next)).toString("base64url") : null };
};

export const byLastId: Pager = (items, { query: { starting_after = 0, limit } }) => {
  const rest = items.filter(({ id }) => Number(id) > Number(starting_after));
  const { data, next } = cut(rest, 0, limit);
  return { data, has_more: next !== undefined };
};

export const byLink: Pager = (items, { query, url }) => {
  const { data, next } = numbered(items, query);
  const nextUrl = new URL(url);
  nextUrl.searchParams.set("page", String(Number(query.page) + 1));
  return new Reply(data, next ? { link: `<${nextUrl}>; rel="next"` } : {});
};
