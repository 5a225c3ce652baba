import type { OperationInfo } from "../../infer/operations/operation-info.js";
import { singular, splitWords, wordSet } from "../../infer/text/nouns.js";
import { groupBy } from "../../runtime/text/collections.js";
import { listPathWords } from "./paths.js";

/** Who calls an operation: people at their everyday work, whoever sets the product up, or a program. */
export type Audience = "everyday" | "setup" | "machine";

const MACHINE_WORDS =
  wordSet(`auth authenticate authentication authorize login logout oauth oauth2 signin signup token
  callback hook webhook cache debug health healthcheck healthz heartbeat internal openapi ping sandbox sdk
  simulation swagger telemetry test`);

const SETUP_WORDS = wordSet(
  "admin config configuration credential key legacy pref preference secret setting variable",
);

const NEARLY_ALL = 0.75;

/** Tells an operation's audience from the words of its path. */
export function createAudienceFinder(title: string, all: OperationInfo[]): (info: OperationInfo) => Audience {
  const uses = groupBy(all, listNouns);
  const titleWords = splitWords(title).map(singular);
  // A word that is on nearly every path, or in the title, is what the API is about and says nothing of one operation.
  const isTelling = (word: string): boolean =>
    (uses.get(word)?.length ?? 0) <= all.length * NEARLY_ALL && !titleWords.includes(word);
  return (info) => {
    const words = listNouns(info).filter(isTelling);
    const isProbe = /^(HEAD|OPTIONS|TRACE)$/.test(info.operation.method);
    if (isProbe || words.some((word) => MACHINE_WORDS.has(word))) return "machine";
    return words.some((word) => SETUP_WORDS.has(word)) ? "setup" : "everyday";
  };
}

const listNouns = (info: OperationInfo): string[] => listPathWords(info).map(singular);
