import { unescape as percentDecode } from "node:querystring";
import { formatProblem, type Problem } from "../problem.js";
import { isRecord } from "../runtime/text/json.js";
import { type Faults, quote } from "./faults.js";
import { addressOf, type SpecFiles } from "./files/gather.js";
import { printable } from "./files/refuse.js";
import type { Source } from "./files/source.js";
import { SpecNode } from "./node.js";

const MAX_HOPS = 100;
const MAX_PASSES = 3;

/** The keys of a JSON Pointer, as it is written after `#`. */
export const pointerKeys = (pointer: string): string[] =>
  pointer
    .split("/")
    .slice(1)
    .map((key) => percentDecode(key).replaceAll("~1", "/").replaceAll("~0", "~"));

/** Finds what a `$ref` names, among files that are already read. */
export class Refs {
  /** One for each file that was needed and could not be read. */
  readonly problems = new Map<string, Problem>();
  private readonly found = new Map<Source, Map<string, SpecNode>>();
  private readonly named = new Map<Source, Map<string, SpecNode>>();
  /** The references that a pointer is passing through just now. */
  private readonly passing = new Set<unknown>();

  constructor(
    private readonly files: SpecFiles,
    private readonly faults: Faults,
  ) {}

  /** The end of a chain of `$ref`s, with the fields that stand beside them. Absent where it is broken. */
  follow(node: SpecNode): SpecNode {
    let current = node;
    let beside: object | undefined;
    for (let hop = 0; typeof current.raw("$ref") === "string"; hop++) {
      const { $ref, ...rest } = current.value as { $ref: string };
      if (Object.keys(rest).length > 0) beside = { ...rest, ...beside };
      const next =
        hop < MAX_HOPS ? this.target(current.get("$ref")) : this.faults.note("circularRef", node, $ref);
      current = next ?? new SpecNode(node.source, undefined, node.parent, node.key);
    }
    if (!beside || !isRecord(current.value)) return current;
    return new SpecNode(current.source, { ...current.value, ...beside }, current.parent, current.key);
  }

  /** What the reference at this node points to. A broken one is noted. */
  target(reference: SpecNode): SpecNode | undefined {
    const ref = String(reference.value);
    const found = this.find(reference);
    if (found) return found;
    const address = addressOf(ref, reference.source.url) ?? "";
    const file = this.files.others.get(address);
    if (!file || "value" in file) return this.faults.note("brokenRef", reference, ref);
    if (!this.problems.has(address)) {
      const cause = printable(formatProblem({ ...file, remedy: "" }));
      const message = `the $ref ${quote(ref)} cannot be followed: ${cause}`;
      this.problems.set(address, { place: reference.place, message, remedy: file.remedy });
    }
    return undefined;
  }

  /** As `target`, without a word where it is broken. */
  find(reference: SpecNode): SpecNode | undefined {
    const { source } = reference;
    const ref = String(reference.value);
    const known = this.found.get(source) ?? new Map<string, SpecNode>();
    const cached = known.get(ref);
    if (cached) return cached;
    const [file = "", fragment = ""] = ref.split(/#(.*)/s);
    const document = file === "" ? SpecNode.rootOf(source) : this.documentAt(file, reference);
    const found = document && this.within(document, fragment);
    if (found) this.found.set(source, known.set(ref, found));
    return found ?? (file === "" ? this.withinParents(reference, fragment) : undefined);
  }

  private documentAt(file: string, reference: SpecNode): SpecNode | undefined {
    const read = this.files.others.get(addressOf(file, reference.source.url) ?? "");
    if (read && "value" in read) return SpecNode.rootOf(read);
    const id = addressOf(file, baseOf(reference)) ?? "";
    return this.namesIn(reference.source).get(id) ?? this.namesIn(this.files.root).get(id);
  }

  private within(document: SpecNode, fragment: string): SpecNode | undefined {
    if (fragment !== "" && !fragment.includes("/")) return this.namesIn(document.source).get(`#${fragment}`);
    let node = document;
    for (const key of pointerKeys(fragment.startsWith("/") ? fragment : fragment && `/${fragment}`)) {
      // A pointer may pass through another `$ref`, even the one that is being followed.
      const through = node.value;
      if (node.raw(key) === undefined && !this.passing.has(through) && this.passing.size < MAX_PASSES) {
        this.passing.add(through);
        node = this.follow(node);
        this.passing.delete(through);
      }
      node = node.get(key);
    }
    return node.value === undefined ? undefined : node;
  }

  /** A schema that was pasted in whole still means its own `#/$defs`. */
  private withinParents({ parent }: SpecNode, fragment: string): SpecNode | undefined {
    if (!parent) return undefined;
    const [first = ""] = pointerKeys(fragment);
    const found = parent.raw(first) === undefined ? undefined : this.within(parent, fragment);
    return found ?? this.withinParents(parent, fragment);
  }

  /** The schemas that name themselves with `$id` or `$anchor`. Few specs have any, so it is built late. */
  private namesIn(source: Source): Map<string, SpecNode> {
    const known = this.named.get(source);
    if (known) return known;
    const names = new Map<string, SpecNode>();
    const visit = (node: SpecNode): void => {
      if (typeof node.value !== "object") return;
      const anchor = node.text("$anchor") || node.text("$dynamicAnchor");
      if (anchor) names.set(`#${anchor}`, node);
      if (idOf(node)) names.set(baseOf(node).href, node);
      (Array.isArray(node.value) ? node.items() : node.fields()).forEach(visit);
    };
    visit(SpecNode.rootOf(source));
    this.named.set(source, names);
    return names;
  }
}

const idOf = (node: SpecNode): string => node.text("$id") || node.text("$self");

function baseOf(node: SpecNode): URL {
  const outer = node.parent ? baseOf(node.parent) : node.source.url;
  return idOf(node) ? new URL(addressOf(idOf(node), outer) ?? outer) : outer;
}
