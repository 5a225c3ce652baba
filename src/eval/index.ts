// One entry for the CLI, which loads all of this, the AI SDK included, only for `eval`.
export { evaluate } from "./evaluate.js";
export { compileTasks } from "./fixtures.js";
export { openModel } from "./model.js";
export { computeScores as scoresOf } from "./scores.js";
export { formatScoreTable as scoreTable } from "./table.js";
export { resolveTarget as siteOf } from "./target.js";
export { chooseTasks, readTasks } from "./tasks.js";
export { openTranscripts } from "./transcripts.js";
export { compileBaseline } from "./variant.js";
