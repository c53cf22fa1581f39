// A CSV file as a grid, as a spreadsheet shows it. The server alone decides what the
// columns mean; cells that are not edited are written back as they came.

/** @import {Fault, Sheet} from "./types.js" */

const mostColumns = 60;

/** @implements {Sheet} */
export class CsvSheet {
  /** @param {string} text @returns {CsvSheet | null} Null if a table cannot show it. */
  static read(text) {
    if (/^\s*[[{]/.test(text) || /^\s*[A-Z_]+_SECTION\b/im.test(text)) return null;
    const sheet = new CsvSheet(text);
    return sheet.width > 1 && sheet.width <= mostColumns ? sheet : null;
  }

  /** @param {string} text */
  constructor(text) {
    this.separator = /^\s*"?sep=([,;|\t])/i.exec(text)?.[1] ?? guessSeparator(text);
    this.rows = split(text, this.separator);
    this.width = this.rows.reduce((most, row) => Math.max(most, row.length), 0);
  }

  columns() {
    return Array.from({ length: this.width }, (_, i) => ({
      title: `Column ${i + 1}`,
      wide: this.rows.some((row) => row[i]?.length > 14),
    }));
  }

  rowCount() { return this.rows.length; }
  removable() { return this.rows.length > 1; }
  add() { return this.rows.push(Array(this.width).fill("")) - 1; }
  text() { return this.rows.map((row) => `${row.join(this.separator)}\n`).join(""); }
  /** @param {number} row */
  label(row) { return `Row ${row + 1}`; }
  /** @param {number} row */
  remove(row) { this.rows.splice(row, 1); }

  /** @param {number} row @param {number} column */
  cell(row, column) {
    const raw = this.rows[row][column] ?? "";
    return /^\s*"(.*)"\s*$/s.exec(raw)?.[1].replaceAll('""', '"') ?? raw;
  }

  /** @param {number} row @param {number} column @param {string} text */
  setCell(row, column, text) {
    const needsQuotes = text.includes(this.separator) || /["\r\n]/.test(text);
    this.rows[row][column] = needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
  }

  /** @param {Fault} fault */
  locate({ row, column = 0 }) {
    return row && row <= this.rows.length ? { row: row - 1, column: column - 1 } : null;
  }
}

/**
 * The separator that parts the most of the first rows into equally many cells.
 * @param {string} text
 */
function guessSeparator(text) {
  const scored = ["\t", ";", "|", ","].map((separator) => {
    const widths = split(text.slice(0, 1 << 16), separator).slice(0, 50).map((row) => row.length).filter((n) => n > 1);
    return { separator, score: Math.max(0, ...widths.map((n) => widths.filter((other) => other === n).length)) };
  });
  return scored.reduce((best, next) => (next.score > best.score ? next : best)).separator;
}

/** Rows of cells, with their quotes. @param {string} text @param {string} separator */
function split(text, separator) {
  const mark = `\\u${separator.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const cell = new RegExp(`((?: *"[^"]*(?:""[^"]*)*")?[^${mark}\\r\\n]*)(${mark}|\\r\\n|\\r|\\n|$)`, "g");
  /** @type {string[][]} */
  const rows = [];
  /** @type {string[]} */
  let row = [];
  for (const [whole, raw, end] of text.matchAll(cell)) {
    if (whole === "" && row.length === 0) break;
    row.push(raw);
    if (end === separator) continue;
    rows.push(row);
    row = [];
  }
  return rows;
}
