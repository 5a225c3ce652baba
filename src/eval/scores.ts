import type { EvalRun, Side } from "./evaluate.js";

/** Figures over some runs. An unscored run is counted only in `unscored`. */
export interface Score {
  passed: number;
  scored: number;
  unscored: number;
  /** Means for one run; absent where none was scored. */
  mean?: { calls: number; errors: number; inputTokens: number; outputTokens: number; seconds: number };
}

export interface Scores {
  model: string;
  sides: SideScores[];
}

export interface SideScores {
  side: Side;
  overall: Score;
  tasks: (Score & { name: string })[];
}

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

export function computeScore(runs: EvalRun[]): Score {
  const scored = runs.filter(({ outcome }) => outcome !== "unscored");
  const turns = scored.flatMap((run) => run.turns);
  const calls = turns.flatMap((turn) => turn.calls);
  const each = (total: number): number => Math.round((total / scored.length) * 100) / 100;
  const mean = {
    calls: each(calls.length),
    errors: each(calls.filter(({ isError }) => isError).length),
    inputTokens: each(sum(turns.map(({ inputTokens }) => inputTokens))),
    outputTokens: each(sum(turns.map(({ outputTokens }) => outputTokens))),
    seconds: each(sum(scored.map(({ seconds }) => seconds))),
  };
  return {
    passed: scored.filter(({ outcome }) => outcome === "passed").length,
    scored: scored.length,
    unscored: runs.length - scored.length,
    ...(scored.length > 0 && { mean }),
  };
}

export function computeScores(model: string, runs: EvalRun[]): Scores {
  const names = [...new Set(runs.map(({ task }) => task))];
  const sides = [...new Set(runs.map(({ side }) => side))].map((side) => {
    const own = runs.filter((run) => run.side === side);
    const tasks = names.map((name) => ({ name, ...computeScore(own.filter(({ task }) => task === name)) }));
    return { side, overall: computeScore(own), tasks };
  });
  return { model, sides };
}
