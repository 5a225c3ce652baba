import { ApiError, type Fields, type Handlers, Reply } from "../../support/handler.js";
import type { Row } from "../../support/table.js";
import type { Noun } from "./database.js";
import { byOffset } from "./paging.js";
import type { Verbs } from "./verbs.js";

const DATASETS: Record<string, Noun> = {
  members: "member",
  posts: "post",
  comments: "comment",
  events: "event",
};

/** The operations that read across tables: search, counts and exports. */
export function queryHandlers(verbs: Verbs): Handlers {
  const { database } = verbs;
  const { tables } = database;
  const count = (noun: Noun, filters: Fields): number => verbs.matching(noun, filters).length;
  const totals = (members: Noun, filters: Fields): Fields => ({
    members: count(members, filters),
    posts: count("post", filters),
    comments: count("comment", filters),
    events: count("event", filters),
  });

  function searchResult(type: "post" | "comment", row: Row): Fields & { open_reports: Fields[] } {
    const open_reports = tables.report
      .where({ status: "open", [`${type}_id`]: row.id })
      .filter((report) => type === "comment" || report.comment_id === undefined)
      .map(({ id, reason }) => ({ id, reason }));
    return { type, ...database.show(type, row), open_reports };
  }

  function exportedRows({ dataset, space_id }: Fields): Row[] {
    const noun = DATASETS[String(dataset)] ?? "member";
    if (noun !== "member" || space_id === undefined) return tables[noun].where({ space_id });
    return tables.membership.where({ space_id }).map(({ member_id }) => tables.member.get(member_id));
  }

  return {
    searchContent: (call) => {
      const { type: only, post_id, reported, ...filters } = call.query;
      const thread = post_id === undefined ? undefined : tables.post.get(post_id).id;
      const results = (["post", "comment"] as const)
        .filter((type) => (only ?? type) === type)
        .flatMap((type) =>
          verbs
            .matching(type, filters)
            .filter((row) => thread === undefined || (row.post_id ?? row.id) === thread)
            .map((row) => searchResult(type, row)),
        )
        .filter(({ open_reports }) => reported === undefined || reported === open_reports.length > 0)
        .sort((a, b) => Date.parse(String(b.created_at)) - Date.parse(String(a.created_at)));
      return byOffset(results, call);
    },
    getCommunityStats: () => totals("member", {}),
    getSpaceStats: ({ path }) => totals("membership", path),
    getMemberStats: ({ path: { member_id }, query }) => ({
      member: database.brief("member", member_id),
      posts: count("post", { author_id: member_id, ...query }),
      comments: count("comment", { author_id: member_id, ...query }),
      events_attended: verbs
        .matching("event", query)
        .filter(({ id }) => count("attendee", { event_id: id, member_id, status: "attended" }) > 0).length,
    }),
    createExport: verbs.create("export", ({ body }) => ({ rows: structuredClone(exportedRows(body)) })),
    // An export moves on a stage each time it is asked about, so that nothing here depends on a timer.
    getExport: verbs.update("export", (call) => {
      const { status, rows } = verbs.find("export", call);
      return status === "queued"
        ? { status: "running" }
        : { status: "ready", row_count: (rows as Row[]).length };
    }),
    downloadExport: (call) => {
      const { status, format, rows } = verbs.find("export", call);
      if (status !== "ready") throw new ApiError(409, "export_not_ready", `The export is still ${status}.`);
      return format === "json" ? rows : new Reply(csv(rows as Row[]), { "content-type": "text/csv" });
    },
  };
}

function csv(rows: Row[]): string {
  const columns = Object.keys(rows[0] ?? {});
  const cell = (value: unknown): string => {
    const text = String(value ?? "");
    return /[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return lines.map((line) => `${line.map(cell).join(",")}\n`).join("");
}
