import { printCallee, quote } from "../../catalog/signatures/quote.js";
import type { Schemas } from "../../plan/schema.js";
import type { Exchange } from "../context/exchange.js";
import { listIn } from "../requests/paging/items.js";
import { pageState } from "../requests/paging/next-page.js";
import { readArgument } from "../requests/paging/page-arguments.js";

/** A script that asks for a page this small wants only the first few items. */
const FEW = 10;

interface SeenList {
  /** The values of the paging argument. There are several if the script pages by itself. */
  positions: Set<unknown>;
  itemCount: number;
  mayHaveEnded: boolean;
  warning?: string;
}

/** The single pages that a script read. A count over some pages looks just like a count over the whole list. */
export class SeenPages {
  private readonly lists = new Map<string, SeenList>();

  add(page: Exchange, schemas: Schemas): void {
    const { id, paging } = page.endpoint;
    const items = listIn(page.response.data, page.endpoint)?.items;
    if (!items) return;
    const list: SeenList = this.lists.get(id) ?? { positions: new Set(), itemCount: 0, mayHaveEnded: false };
    this.lists.set(id, list);
    const { next, isSure, total, warning } = pageState(page, items, schemas);
    list.positions.add(readArgument(page, paging?.argument));
    list.itemCount += items.length;
    list.mayHaveEnded ||= !next || (total === undefined ? !isSure : list.itemCount >= total);
    if (Number(readArgument(page, paging?.size)) <= FEW) return;
    const extent =
      total === undefined ? `items, and more ${isSure ? "follow" : "may follow"}` : `of ${total} items`;
    const gave =
      list.positions.size > 1
        ? "was not read to its last page"
        : `gave one page, with ${items.length} ${extent}`;
    list.warning = next
      ? `${printCallee(id)} ${gave}. all(${quote(id)}, args) reads every page.`
      : (warning ?? list.warning);
  }

  listWarnings(): string[] {
    return [...this.lists.values()].flatMap(({ positions, mayHaveEnded, warning }) =>
      positions.size > 1 && mayHaveEnded ? [] : (warning ?? []),
    );
  }
}
