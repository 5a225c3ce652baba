import { stemmer } from "stemmer";
import { words } from "../text/words.js";

/** Words that tell nothing about which operation is meant. */
const STOP_WORDS = new Set(
  `a an the this that these those it its s of for to in into on at by from with as and or is are was were be been
  do does did has have had can could will would should i you your we our they their them how what which when where
  why much many some any all each every one another given specific specified single existing using via if not no
  there here about please want need api rest right now am up out so than then also only just`.split(/\s+/),
);

const IRREGULAR = new Map(
  Object.entries({
    people: "person",
    children: "child",
    indices: "index",
    sent: "send",
    paid: "pay",
    ran: "run",
  }),
);

/** The same for all forms of a word, such as "merges" and "merged". It need not be a word. */
export const stem = (word: string): string => stemmer(IRREGULAR.get(word) ?? word);

export const isKeyword = (word: string): boolean =>
  !STOP_WORDS.has(word) && !/^v?\d+(?:(?:alpha|beta)\d*)?$/.test(word);

const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{2,}/gu;

/** A text's words without their accents. A script that has no spaces is taken two characters at a time. */
export function searchWords(text: string): string[] {
  if (!/[^ -~]/.test(text)) return words(text);
  const bare = text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC");
  const pairs = (run: string): string[] =>
    Array.from({ length: run.length - 1 }, (_, at) => run.slice(at, at + 2));
  return words(bare.replace(UNSPACED, (run) => ` ${pairs(run).join(" ")} `));
}

/** The stems of a text's keywords. */
export const extractTerms = (text: string): string[] => searchWords(text).filter(isKeyword).map(stem);
