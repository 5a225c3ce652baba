import type { Path } from "../manifest/location.js";
import type { ManifestSource } from "../manifest/read.js";
import { formatProblem, type Problem, Problems } from "../problem.js";
import { didYouMean, listed } from "../runtime/text/words.js";

/** Gathers what is wrong with a manifest, so that it can all be reported at once. */
export class Diagnostics {
  private readonly errors: Problem[];
  private readonly warnings: Problem[];

  constructor(private readonly source: ManifestSource) {
    this.errors = [...source.problems];
    this.warnings = [...source.warnings];
  }

  error(path: Path, message: string, remedy: string, part?: "key"): void {
    this.errors.push({ place: this.source.locate(path, part), message, remedy });
  }

  warn(path: Path, message: string, remedy: string): void {
    this.warnings.push({ place: this.source.locate(path), message, remedy });
  }

  /** Reports a name that is not among `known`. `subject` starts the message, as in "there is no tool". */
  unknown(path: Path, subject: string, name: string, known: string[], part?: "key"): void {
    const fallback = known.length > 0 ? `Use ${listed(known, "or", 12)}.` : "Remove it, or declare it.";
    this.error(path, `${subject} ${JSON.stringify(name)}.`, didYouMean(name, known, fallback), part);
  }

  /** Throws the errors, or returns the warnings. */
  finish(): Problem[] {
    if (this.errors.length > 0) throw new Problems(inOrder(this.errors));
    return inOrder(this.warnings);
  }
}

function inOrder(problems: Problem[]): Problem[] {
  const distinct = [...new Map(problems.map((problem) => [formatProblem(problem), problem])).values()];
  return distinct.sort(
    ({ place: a }, { place: b }) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
  );
}
