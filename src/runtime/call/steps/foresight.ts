import type { Values } from "../../plan/endpoint.js";
import { ExpressionError, render, renderText, type Scope, splitTemplate } from "../../plan/expression.js";
import type { Step, Template } from "../../plan/tool.js";
import { defined, isRecord, mapValues } from "../../text/json.js";
import { createSource, formatPlaceholder, mapTexts } from "../context/placeholders.js";
import type { Gate } from "../gate/gate.js";
import { Pending } from "../requests/run.js";

// A trial run shows a write whose arguments read an unfinished step with a placeholder for each such expression.

interface Slot {
  /** One `${{ … }}`. */
  template: string;
  /** True if it is part of a longer text. */
  isText: boolean;
  source: string;
}

function splitSlots(text: string): (string | Slot)[] {
  const isText = splitTemplate(text.trim()).length > 1;
  return splitTemplate(isText || !text.includes("${{") ? text : text.trim()).map((piece) => {
    if (typeof piece === "string") return piece;
    const template = `\${{ ${piece.expression} }}`;
    return { template, isText, source: createSource(`${isText} ${template}`) };
  });
}

const renderSlot = ({ template, isText }: Slot, scope: Scope): unknown =>
  isText ? renderText(template, scope) : render(template, scope);

/** Renders a write's arguments as far as they are known. */
export function foreseeValues(gate: Gate, templates: Record<string, Template>, scope: Scope): Values {
  const foreseeSlot = (slot: Slot): unknown => {
    try {
      return renderSlot(slot, scope);
    } catch (error) {
      if (!(error instanceof Pending || error instanceof ExpressionError)) throw error;
      gate.origins.set(
        slot.source,
        error instanceof Pending ? `from the step ${error.message}` : "not known yet",
      );
      return formatPlaceholder(slot.source);
    }
  };
  const foresee = (template: Template): unknown => {
    if (Array.isArray(template)) return template.map(foresee).filter((item) => item !== undefined);
    if (isRecord(template)) return defined(mapValues(template, foresee));
    if (typeof template !== "string") return template;
    const parts = splitSlots(template).map((part) => (typeof part === "string" ? part : foreseeSlot(part)));
    return parts.length === 1 ? parts[0] : parts.join("");
  };
  return foresee(templates) as Values;
}

/**
 * Gives the gate the value of each shown placeholder that the finished writes supply. An expression that also
 * needs a read, or an item, is never filled: the preview did not show what those would give.
 */
export function fillFromWrites(
  gate: Gate,
  steps: Step[],
  scope: Scope,
  isWritten: (step: Step) => boolean,
): void {
  const slots: Slot[] = [];
  mapTexts(
    steps.map((step) => [step.with, step.fallback]),
    (text) => slots.push(...splitSlots(text).filter((part) => typeof part !== "string")),
  );
  let readsWrite = false;
  const readStep = (step: Step): unknown => {
    const value = (scope.steps as Values)[step.id];
    if (isWritten(step)) readsWrite = true;
    else if (step.operation === undefined)
      steps.filter(({ id }) => step.after?.includes(id)).forEach(readStep);
    else if (value !== null) throw new Pending(step.id);
    return value;
  };
  const visible = {};
  for (const step of steps)
    Object.defineProperty(visible, step.id, { enumerable: true, get: () => readStep(step) });
  for (const slot of slots.filter(({ source }) => gate.awaits(source))) {
    try {
      readsWrite = false;
      const value = renderSlot(slot, withUnknownItem({ ...scope, steps: visible }, ""));
      if (readsWrite) gate.fill(slot.source, value);
    } catch {
      // The value is not known yet, or it never will be. Either way the placeholder stays.
    }
  }
}

/** A scope in which reading `item` waits for the step `awaited`. */
export const withUnknownItem = (scope: Scope, awaited: string): Scope =>
  Object.defineProperty({ ...scope }, "item", {
    get() {
      throw new Pending(awaited);
    },
  });
