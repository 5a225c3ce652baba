import { mkdir, readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { UsageError } from "../usage-error.js";
import type { EvalRun } from "./evaluate.js";
import type { Scores } from "./scores.js";

/** The folder that holds one evaluation's transcripts and scores. */
export interface Transcripts {
  folder: string;
  saveRun(run: EvalRun): Promise<void>;
  saveScores(scores: Scores): Promise<void>;
}

/** Refuses a folder with files in it, where old transcripts would pass for new ones. */
export async function openTranscripts(given?: string): Promise<Transcripts> {
  const folder = given ?? join("transcripts", new Date().toISOString().replace(/[:.]/g, "-"));
  const entries = await readdir(folder).catch(({ code }: NodeJS.ErrnoException) => {
    if (code === "ENOENT") return [];
    throw new UsageError(
      `${folder} cannot hold the transcripts (${code}). Name a new folder with --transcripts.`,
    );
  });
  if (entries.length > 0)
    throw new UsageError(`${folder} is not empty. Name a new folder with --transcripts.`);

  async function save(name: string, value: unknown): Promise<void> {
    await mkdir(folder, { recursive: true });
    await writeFile(join(folder, `${name}.json`), `${JSON.stringify(value, null, 2)}\n`);
  }
  return {
    folder,
    saveRun: (run) => save(`${run.side}.${run.task}.${run.run}`, run),
    saveScores: (scores) => save("scores", scores),
  };
}
