// Edits a sheet in a table, a page of rows at a time, with each fault under its row.

import { button, element, fill } from "./dom.js";

/** @import {Fault, Sheet, Spot} from "./types.js" */

const pageSize = 50;
let faultsShown = 0;

export class Table {
  element = element("div");
  #first = 0;
  /** @type {(Spot & Fault)[]} */
  #faults = [];

  /** @param {Sheet} sheet @param {() => void} onEdit @param {HTMLElement} extraTool */
  constructor(sheet, onEdit, extraTool) {
    this.sheet = sheet;
    this.onEdit = onEdit;
    this.extraTool = extraTool;
    this.#draw();
  }

  /**
   * Shows the faults that lie in this sheet, and returns for each a way to go there.
   * @param {Fault[]} faults
   */
  mark(faults) {
    const spots = faults.map((fault) => this.sheet.locate(fault));
    this.#faults = spots.flatMap((spot, i) => (spot ? [{ ...faults[i], ...spot }] : []));
    this.#draw();
    return spots.map((spot) => spot && { place: this.sheet.label(spot.row), go: () => this.#goTo(spot) });
  }

  /** @param {Spot} spot */
  #goTo({ row, column }) {
    this.#first = row - (row % pageSize);
    this.#draw();
    const line = this.element.querySelector(`tr[data-row="${row}"]`);
    line?.nextElementSibling?.scrollIntoView({ block: "nearest" });
    const input = line?.children[column + 1]?.querySelector("input") ?? line?.querySelector("input");
    input?.focus();
    input?.select();
  }

  /** @param {number} row The row to show after rows have come or gone. */
  #reshaped(row) {
    this.#faults = [];
    this.onEdit();
    this.#goTo({ row: Math.min(row, this.sheet.rowCount() - 1), column: 0 });
  }

  #draw() {
    const columns = this.sheet.columns();
    const end = Math.min(this.#first + pageSize, this.sheet.rowCount());
    const head = element("tr", {}, element("td"),
      ...columns.map(({ title, wide }) => element("th", { scope: "col", class: wide ? "wide" : "" }, title)), element("td"));
    const body = element("tbody");
    for (let row = this.#first; row < end; row++) body.append(...this.#row(row, columns));
    fill(this.element,
      element("div", { class: "scroller" }, element("table", {}, element("thead", {}, head), body)),
      element("div", { class: "bar tools" },
        button("Add a row", () => this.#reshaped(this.sheet.add()), { class: "add" }), this.extraTool, ...this.#pager(end)));
  }

  /** @param {number} end */
  #pager(end) {
    const count = this.sheet.rowCount();
    return [
      count > pageSize && element("span", { class: "hint" }, `Rows ${this.#first + 1}–${end} of ${count}`),
      this.#first > 0 && button("Previous", () => this.#goTo({ row: this.#first - pageSize, column: 0 })),
      end < count && button("Next", () => this.#goTo({ row: end, column: 0 })),
    ];
  }

  /** @param {number} row @param {{title: string}[]} columns */
  #row(row, columns) {
    const label = this.sheet.label(row);
    const faults = this.#faults.filter((fault) => fault.row === row);
    const noteId = faults.length > 0 ? `fault-${faultsShown++}` : "";
    const cells = columns.map(({ title }, column) => {
      const input = this.#input(row, column, `${label}, ${title}`);
      if (noteId) input?.setAttribute("aria-describedby", noteId);
      if (faults.some((fault) => fault.column === column)) input?.setAttribute("aria-invalid", "true");
      return element("td", {}, input);
    });
    const remove = () => { this.sheet.remove(row); this.#reshaped(row); };
    const line = element("tr", { "data-row": String(row) }, element("th", { scope: "row" }, label), ...cells,
      element("td", {}, this.sheet.removable(row) && button("×", remove, { class: "remove", "aria-label": `Remove ${label}` })));
    if (!noteId) return [line];
    const notes = faults.map((fault) => {
      const field = columns[fault.column]?.title;
      return element("p", {}, field && element("strong", {}, `${field} – `), fault.detail);
    });
    return [line, element("tr", { class: "fault", id: noteId }, element("td", { colspan: String(columns.length + 2) }, ...notes))];
  }

  /** @param {number} row @param {number} column @param {string} label */
  #input(row, column, label) {
    const value = this.sheet.cell(row, column);
    if (value === null) return undefined;
    const input = element("input", { value, "aria-label": label, form: "solve-form", autocomplete: "off", spellcheck: "false" });
    input.addEventListener("input", () => {
      this.sheet.setCell(row, column, input.value);
      input.removeAttribute("aria-invalid");
      this.onEdit();
    });
    return input;
  }
}
