// The request being prepared: a file of stops, perhaps a matrix, and settings.

import { display, getIn, numberOrText, setIn } from "./json.js";
import { Part } from "./part.js";
import { RequestSheet } from "./request-sheet.js";

const options = ["time_limit", "geometry"];

/** @param {string} setting */
export const pathOf = (setting) => (options.includes(setting) ? ["options", setting] : [setting]);

/** @param {Part} part */
const namedMatrix = (part) => /matri|distance|duration/i.test(part.name);

/** The share of digits among digits and letters, which is near 1 in a matrix. @param {Part} part */
function digitShare(part) {
  const sample = (part.text() ?? "").slice(0, 1 << 16);
  return (sample.match(/\d/g)?.length ?? 0) / (sample.match(/[\d\p{L}]/gu)?.length ?? 1);
}

export class Draft {
  /**
   * A lone file that is named as a matrix joins the current stops, if those are a CSV file.
   * @param {File[]} files @param {Draft} [current]
   */
  static async read(files, current) {
    if (files.length > 2) throw new Error(`${files.length} files are too many. Open one, or a CSV file of stops with its matrix.`);
    const [first, second] = await Promise.all(files.map(Part.read));
    if (second) {
      const swapped = namedMatrix(first) === namedMatrix(second) ? digitShare(first) > digitShare(second) : namedMatrix(first);
      return swapped ? new Draft(second, first) : new Draft(first, second);
    }
    const joins = current && !current.json() && namedMatrix(first) && /\.[ct]sv$/i.test(first.name);
    return joins ? new Draft(current.stops, first, current.query) : new Draft(first);
  }

  static blank() {
    const request = '{"time_unit": "minutes", "stops": [{}]}';
    return new Draft(new Part("New table", new TextEncoder().encode(request).buffer));
  }

  /**
   * @param {Part} stops @param {Part} [matrix]
   * @param {URLSearchParams} query The settings of a file that cannot hold them.
   */
  constructor(stops, matrix, query = new URLSearchParams()) {
    this.stops = stops;
    this.matrix = matrix;
    this.query = query;
  }

  /** The files by their names in a form. @returns {[string, Part][]} */
  parts() {
    return this.matrix ? [["stops", this.stops], ["matrix", this.matrix]] : [["stops", this.stops]];
  }

  json() {
    return this.stops.sheet instanceof RequestSheet ? this.stops.sheet : null;
  }

  /** @param {string} name */
  setting(name) {
    return this.query.get(name) ?? display(getIn(this.json()?.request, pathOf(name)));
  }

  /** @param {string} name @param {string | true} value Empty for none. */
  setSetting(name, value) {
    const json = this.json();
    this.query.delete(name);
    if (json) {
      setIn(json.request, pathOf(name), value === "" ? undefined : value === true || numberOrText(value));
      this.stops.edited = true;
    } else if (value !== "") {
      this.query.set(name, String(value));
    }
  }

  body() {
    if (!this.matrix) return this.stops.blob();
    const form = new FormData();
    for (const [field, part] of this.parts()) form.append(field, part.blob(), part.name);
    return form;
  }
}
