import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { requiredNames } from "../../runtime/plan/route.js";
import { type Candidate, searchesEverything } from "../select/candidate.js";

/** The operations of one tool. */
export interface Group {
  /** The one that it is named for. */
  main: Candidate;
  /** Chosen in its place, by `action` or by the arguments given. */
  others: Candidate[];
  /** Fetched beside it, by `include`. */
  parts: Candidate[];
}

export const listChoices = ({ main, others }: Group): Candidate[] => [main, ...others];
export const listMembers = (group: Group): Candidate[] => [...listChoices(group), ...group.parts];

export const listRequiredArguments = ({ fields }: Endpoint): string[] => requiredNames(fields);

/** A search whose answers are of no one kind. */
export const isGeneralSearch = ({ main }: Group): boolean =>
  searchesEverything(main) && /^(search|item|result|content|search result|resource)$/.test(main.resource);

/** Whether the arguments given are enough to tell the choices apart. */
export function isLookup(choices: Candidate[]): boolean {
  const sets = choices.map(({ endpoint }) => listRequiredArguments(endpoint).sort().join());
  return new Set(sets).size === sets.length;
}
