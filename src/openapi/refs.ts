import { unescape as percentDecode } from "node:querystring";
import { formatProblem, type Problem } from "../problem.js";
import { isRecord } from "../runtime/text/json.js";
import { quote, type SpecFaults } from "./faults.js";
import { resolveAddress, type SpecFiles } from "./files/gather.js";
import { printable } from "./files/refuse.js";
import type { SpecSource } from "./files/source.js";
import { SpecNode } from "./node.js";

const MAX_HOPS = 100;
const MAX_PASSES = 3;

/** Splits a JSON Pointer, as it is written after `#`, into its keys. */
export const splitPointer = (pointer: string): string[] =>
  pointer
    .split("/")
    .slice(1)
    .map((key) => percentDecode(key).replaceAll("~1", "/").replaceAll("~0", "~"));

/** Resolves `$ref`s among files that are already read. */
export class Refs {
  /** A problem for each file that was needed and could not be read. */
  readonly problems = new Map<string, Problem>();
  private readonly found = new Map<SpecSource, Map<string, SpecNode>>();
  private readonly named = new Map<SpecSource, Map<string, SpecNode>>();
  /** The references that a pointer is being resolved through, kept to stop a cycle. */
  private readonly passing = new Set<unknown>();

  constructor(
    private readonly files: SpecFiles,
    private readonly faults: SpecFaults,
  ) {}

  /**
   * Follows a chain of `$ref`s to its end, and merges in the fields beside them. A broken chain gives an empty
   * node.
   */
  follow(node: SpecNode): SpecNode {
    let current = node;
    let beside: object | undefined;
    for (let hop = 0; typeof current.raw("$ref") === "string"; hop++) {
      const { $ref } = current.value as { $ref: string };
      if (Object.keys(current.value as object).length > 1) {
        const { $ref: _, ...rest } = current.value as { $ref: string };
        beside = { ...rest, ...beside };
      }
      const next =
        hop < MAX_HOPS ? this.target(current.get("$ref")) : this.faults.note("circularRef", node, $ref);
      current = next ?? new SpecNode(node.source, undefined, node.parent, node.key);
    }
    if (!beside || !isRecord(current.value)) return current;
    return new SpecNode(current.source, { ...current.value, ...beside }, current.parent, current.key);
  }

  /** Resolves the reference at this node, and records a fault if it is broken. */
  target(reference: SpecNode): SpecNode | undefined {
    const ref = String(reference.value);
    const found = this.find(reference);
    if (found) return found;
    const address = resolveAddress(ref, reference.source.url) ?? "";
    const file = this.files.others.get(address);
    if (!file || "value" in file) return this.faults.note("brokenRef", reference, ref);
    if (!this.problems.has(address)) {
      const cause = printable(formatProblem({ ...file, remedy: "" }));
      const message = `the $ref ${quote(ref)} cannot be followed: ${cause}`;
      this.problems.set(address, { place: reference.place, message, remedy: file.remedy });
    }
    return undefined;
  }

  /** Resolves a reference as `target` does, but records no fault. */
  find(reference: SpecNode): SpecNode | undefined {
    const { source } = reference;
    const ref = String(reference.value);
    const known = this.found.get(source) ?? new Map<string, SpecNode>();
    const cached = known.get(ref);
    if (cached) return cached;
    const [file = "", fragment = ""] = ref.split(/#(.*)/s);
    const document = file === "" ? SpecNode.atRoot(source) : this.documentAt(file, reference);
    const found = document && this.within(document, fragment);
    if (found) this.found.set(source, known.set(ref, found));
    return found ?? (file === "" ? this.withinParents(reference, fragment) : undefined);
  }

  private documentAt(file: string, reference: SpecNode): SpecNode | undefined {
    const read = this.files.others.get(resolveAddress(file, reference.source.url) ?? "");
    if (read && "value" in read) return SpecNode.atRoot(read);
    const id = resolveAddress(file, findBaseUrl(reference)) ?? "";
    return this.namesIn(reference.source).get(id) ?? this.namesIn(this.files.root).get(id);
  }

  private within(document: SpecNode, fragment: string): SpecNode | undefined {
    if (fragment !== "" && !fragment.includes("/")) return this.namesIn(document.source).get(`#${fragment}`);
    let node = document;
    for (const key of splitPointer(fragment.startsWith("/") ? fragment : fragment && `/${fragment}`)) {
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

  /**
   * Resolves a fragment against the enclosing schemas: in a pasted schema, `#/$defs` means that schema's own.
   */
  private withinParents({ parent }: SpecNode, fragment: string): SpecNode | undefined {
    if (!parent) return undefined;
    const [first = ""] = splitPointer(fragment);
    const found = parent.raw(first) === undefined ? undefined : this.within(parent, fragment);
    return found ?? this.withinParents(parent, fragment);
  }

  /**
   * Indexes the schemas that have an `$id` or `$anchor`. Few specs have any, so the index is built on first
   * use.
   */
  private namesIn(source: SpecSource): Map<string, SpecNode> {
    const known = this.named.get(source);
    if (known) return known;
    const names = new Map<string, SpecNode>();
    const visit = (node: SpecNode): void => {
      if (typeof node.value !== "object") return;
      const anchor = node.text("$anchor") || node.text("$dynamicAnchor");
      if (anchor) names.set(`#${anchor}`, node);
      if (readId(node)) names.set(findBaseUrl(node).href, node);
      (Array.isArray(node.value) ? node.items() : node.fields()).forEach(visit);
    };
    visit(SpecNode.atRoot(source));
    this.named.set(source, names);
    return names;
  }
}

const readId = (node: SpecNode): string => node.text("$id") || node.text("$self");

function findBaseUrl(node: SpecNode): URL {
  const outer = node.parent ? findBaseUrl(node.parent) : node.source.url;
  return readId(node) ? new URL(resolveAddress(readId(node), outer) ?? outer) : outer;
}
