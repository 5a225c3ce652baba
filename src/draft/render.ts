import { Document, isMap, isScalar, isSeq, type Pair, type YAMLMap } from "yaml";
import type { Manifest } from "../manifest/schema.js";

const LINE_WIDTH = 110;

/** Comments by the key that they stand above: `catalog`, or `tools.find_notes`. */
export type Comments = Record<string, string | undefined>;

/** A manifest as a person would lay it out. A comment whose key is absent stands above `tools`. */
export function renderManifest(manifest: Manifest, heading: string, comments: Comments): string {
  const document = new Document(manifest, { aliasDuplicateObjects: false });
  const root = document.contents as YAMLMap;
  for (const pair of root.items) {
    const key = String(pair.key);
    annotate(pair, comments[key], comments[key] !== undefined);
    if (!isMap(pair.value)) continue;
    for (const [index, entry] of pair.value.items.entries()) {
      annotate(entry, comments[`${key}.${entry.key}`], key === "tools" && index > 0);
      for (const node of key === "tools" && isMap(entry.value) ? entry.value.items : [entry])
        inline(node, document);
    }
  }
  document.commentBefore = asComment(heading);
  return document.toString({ lineWidth: LINE_WIDTH });
}

function annotate({ key }: Pair, comment: string | undefined, apart: boolean): void {
  if (!isScalar(key)) return;
  key.spaceBefore = apart;
  if (comment !== undefined) key.commentBefore = asComment(comment);
}

/** Puts a short list or mapping on one line. */
function inline({ key, value }: Pair, document: Document): void {
  if (!isMap(value) && !isSeq(value)) return;
  value.flow = String(key).length + JSON.stringify(value.toJS(document)).length < LINE_WIDTH - 16;
}

const asComment = (text: string): string => text.replace(/^/gm, " ");
