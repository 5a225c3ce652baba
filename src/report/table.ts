import { listed, shorten } from "../runtime/text/words.js";
import { alignColumns } from "./aligned.js";
import { findLocks } from "./locks.js";
import { buildOverview, formatAmount, formatFigure } from "./overview.js";
import type { Reported } from "./reach.js";

const MAX_CALLS_LENGTH = 56;

/** Formats the tools, their coverage and their token cost as plain text. */
export async function reportTable(project: Reported): Promise<string> {
  const { tools, reach, coverage, tokens, baselineText, saving } = await buildOverview(project);
  const rows = tools.map(({ name, risk, tokens, operations }, index) => {
    const calls = project.plan.tools[index]?.catalog
      ? "(catalog)"
      : operations.join(", ") || "(its own code)";
    const count = operations.length > 0 ? formatFigure(operations.length) : "-";
    return [name, risk, formatFigure(tokens), count, shorten(calls.replace(/\s+/g, " "), MAX_CALLS_LENGTH)];
  });
  const shares = coverage.map(({ count, label }) => `${formatFigure(count)} ${label}`);
  const reached = [...reach.values()].filter(({ tools }) => tools.length > 0).length;
  const percent = Math.floor((100 * reached) / reach.size);
  const uncovered = [...reach].filter(([, { kind }]) => kind === "uncovered").map(([id]) => id);
  return [
    ...alignColumns(
      [["tool", "risk", "tokens", "operations", "calls"], ...rows],
      (column) => column === 2 || column === 3,
    ),
    "",
    ...alignColumns(
      [
        ["This server", formatAmount(tools.length, "tool"), formatAmount(tokens, "token"), `(${saving})`],
        ["One tool for each endpoint", formatAmount(reach.size, "tool"), `${baselineText} tokens`],
      ],
      (column) => column === 1 || column === 2,
    ),
    "",
    `Coverage: ${formatFigure(reached)} of ${formatAmount(reach.size, "operation")} (${percent}%); ${shares.join(", ")}.`,
    ...(uncovered.length > 0 ? [`Uncovered: ${listed(uncovered, "and", 8)}.`] : []),
    ...[...findLocks(project.plan)].map(
      ([id, lockers]) => `Locked out of the catalog: ${id}, by ${listed(lockers) || "the manifest"}.`,
    ),
  ].join("\n");
}
