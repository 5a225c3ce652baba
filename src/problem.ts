export interface Place {
  file: string;
  line?: number;
  column?: number;
}

/** Something wrong with an input: where it is, what it is, and what to do about it. */
export interface Problem {
  place: Place;
  message: string;
  remedy: string;
}

/** Thrown with every problem at once. The CLI prints them and exits 1. */
export class Problems extends Error {
  constructor(readonly problems: Problem[]) {
    super(problems.map(formatProblem).join("\n"));
    this.name = "Problems";
  }
}

export function formatProblem({ place, message, remedy }: Problem): string {
  const where = place.line === undefined ? place.file : `${place.file}:${place.line}:${place.column ?? 1}`;
  return `${where}: ${message} ${remedy}`.trimEnd();
}
