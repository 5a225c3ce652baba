import { Document, isCollection, isMap, isScalar, type Pair } from "yaml";
import type { Manifest } from "../../manifest/schema.js";
import { own } from "../../runtime/text/json.js";

const LINE_WIDTH = 110;
/** What a one-line collection loses to its indentation and its spaces. */
const MARGIN = 16;

/** Comments by the key that they stand above: `catalog`, or `tools.find_notes`. */
export type Comments = Record<string, string | undefined>;

/** A manifest as a person would lay it out. Where it has no `auth`, the comment on that ends the file. */
export function renderManifest(manifest: Manifest, heading: string, comments: Comments): string {
  const document = new Document(manifest, { aliasDuplicateObjects: false });
  for (const section of listPairs(document.contents)) {
    const name = String(section.key);
    annotate(section, own(comments, name), name in comments);
    for (const [index, entry] of listPairs(section.value).entries()) {
      annotate(entry, own(comments, `${name}.${entry.key}`), name === "tools" && index > 0);
      const pairs = name === "tools" ? listPairs(entry.value) : [entry];
      for (const pair of pairs.flatMap((one) => [one, ...listPairs(one.value)])) inline(pair, document);
    }
  }
  document.commentBefore = asComment(heading);
  if (!manifest.auth && comments.auth) document.comment = asComment(comments.auth);
  return document.toString({ lineWidth: LINE_WIDTH });
}

const listPairs = (node: unknown): Pair[] => (isMap(node) ? node.items : []);

function annotate({ key }: Pair, comment: string | undefined, apart: boolean): void {
  if (!isScalar(key)) return;
  key.spaceBefore = apart;
  if (comment !== undefined) key.commentBefore = asComment(comment);
}

/** Puts a short list or mapping on one line. */
function inline({ key, value }: Pair, document: Document): void {
  if (!isCollection(value)) return;
  value.flow = `${key}${JSON.stringify(value.toJS(document))}`.length < LINE_WIDTH - MARGIN;
}

const asComment = (text: string): string => text.replace(/^/gm, " ");
