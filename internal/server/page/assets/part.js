// One input file, shown as a table or as text. Until it is edited, its own bytes are sent.

import { CsvSheet } from "./csv-sheet.js";
import { RequestSheet } from "./request-sheet.js";

/** @import {Sheet} from "./types.js" */

export class Part {
  /** @param {File} file */
  static async read(file) {
    return new Part(file.name, await file.arrayBuffer());
  }

  edited = false;
  /** @type {Sheet | null} */
  sheet = null;
  #bytes;
  #text;

  /** @param {string} name @param {ArrayBuffer} bytes */
  constructor(name, bytes) {
    this.name = name;
    this.#bytes = bytes;
    this.#text = decode(new Uint8Array(bytes));
    this.showAsTable();
  }

  /** Null for a file that is not text, such as gzip. */
  text() {
    return this.sheet && this.edited ? this.sheet.text() : this.#text;
  }

  /** @param {string} text */
  setText(text) {
    this.#text = text;
    this.edited = true;
  }

  blob() {
    return new Blob([this.edited ? this.text() ?? "" : this.#bytes], { type: "application/octet-stream" });
  }

  showAsText() {
    this.#text = this.text();
    this.sheet = null;
  }

  /** Tells whether it could. */
  showAsTable() {
    this.sheet = this.#text === null ? null : RequestSheet.read(this.#text) ?? CsvSheet.read(this.#text);
    return this.sheet !== null;
  }
}

/** @param {Uint8Array} bytes */
function decode(bytes) {
  const mark = (bytes[0] << 8) | bytes[1];
  const encoding = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8";
  let text;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.includes("\0") ? null : text;
}
