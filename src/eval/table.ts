import { alignColumns } from "../report/aligned.js";
import type { Score, Scores, SideScores } from "./scores.js";

const HEADINGS = ["passed", "calls", "errors", "tokens", "seconds"];

/** A row for each task, with the sides next to each other. */
export function formatScoreTable({ sides }: Scores): string {
  const row = (name: string, cells: (side: SideScores) => string[]): string[] => [
    name,
    ...sides.flatMap((side) => ["|", ...cells(side)]),
  ];
  const names = sides[0]?.tasks.map(({ name }) => name) ?? [];
  const rows = [
    ...(sides.length > 1 ? [row("", ({ side }) => HEADINGS.map((_, index) => (index ? "" : side)))] : []),
    row("task", () => HEADINGS),
    ...names.map((name, index) => row(name, ({ tasks }) => formatCells(tasks[index]))),
    row("all tasks", ({ overall }) => formatCells(overall)),
  ];
  return [
    ...alignColumns(rows, (column) => column > 0),
    "",
    ...sides.map(summarizeSide),
    "Calls, errors, tokens and seconds are means for one run.",
  ].join("\n");
}

function formatCells(score?: Score): string[] {
  if (!score?.mean) return HEADINGS.map(() => "-");
  const { calls, errors, inputTokens, outputTokens, seconds } = score.mean;
  const tokens = Math.round(inputTokens + outputTokens).toLocaleString("en-US");
  return [`${score.passed}/${score.scored}`, calls.toFixed(1), errors.toFixed(1), tokens, seconds.toFixed(1)];
}

function summarizeSide({ side, overall: { passed, scored, unscored }, tasks }: SideScores): string {
  if (scored === 0) return `${side}: no run could be scored.`;
  const steady = tasks.filter((task) => task.scored > 0 && task.passed === task.scored).length;
  const left = unscored > 0 ? ` ${unscored} run(s) could not be scored and are left out.` : "";
  const share = Math.floor((passed * 100) / scored);
  return `${side}: ${share}% of runs passed; ${steady} of ${tasks.length} task(s) passed every time.${left}`;
}
