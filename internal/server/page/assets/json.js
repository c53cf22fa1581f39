// Reads and writes JSON without loss. A number that a double cannot hold, such as a
// long order id, is kept as a marked string and written back digit for digit.

const mark = `number-${crypto.getRandomValues(new Uint32Array(2)).join("")}:`;
const markedNumber = new RegExp(`"${mark}([^"]*)"`, "g");
const stringOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const stringOrKey = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g;
const jsonNumber = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

/** @param {string} digits */
const fitsDouble = (digits) => digits.length < 16 && !/[eE]/.test(digits);

/** @param {string} text */
const countKeys = (text) => [...text.matchAll(stringOrKey)].filter((match) => match[1]).length;

/**
 * Returns undefined for a text that is not JSON, or that repeats a key.
 * @param {string} text
 * @returns {unknown}
 */
export function parse(text) {
  const marked = text.replace(stringOrNumber, (token) =>
    fitsDouble(token) || !jsonNumber.test(token) ? token : `"${mark}${token}"`);
  try {
    const value = JSON.parse(marked);
    return countKeys(JSON.stringify(value)) === countKeys(text) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** @param {unknown} value */
const compact = (value) => JSON.stringify(value).replace(markedNumber, "$1");

/**
 * Writes a request with a line for each field, stop and matrix row.
 * @param {object} request
 */
export function stringify(request) {
  const fields = Object.entries(request).map(([name, value]) => {
    const isList = Array.isArray(value) && value.length > 0;
    return `  ${compact(name)}: ${isList ? `[\n    ${value.map(compact).join(",\n    ")}\n  ]` : compact(value)}`;
  });
  return `{\n${fields.join(",\n")}\n}\n`;
}

/**
 * What was typed, as a number if it is one. Anything else stays text, for the server to judge.
 * @param {string} typed
 */
export function numberOrText(typed) {
  const text = typed.trim().replace(/^(-?)\.(?=\d)/, "$10.");
  if (!jsonNumber.test(text)) return typed.trim();
  return fitsDouble(text) ? Number(text) : mark + text;
}

/** @param {unknown} value A field, to be shown in an input. */
export function display(value) {
  if (value === undefined || value === null) return "";
  return typeof value === "string" ? value.replace(mark, "") : compact(value);
}

/** @param {unknown} value @returns {value is Record<string, unknown>} */
export function isObject(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** @param {unknown} value @param {string[]} path */
export function getIn(value, path) {
  return path.reduce((/** @type {unknown} */ at, name) => (isObject(at) ? at[name] : undefined), value);
}

/**
 * Sets a field. Undefined deletes it, and any object that this leaves empty.
 * @param {Record<string, unknown>} target @param {string[]} path @param {unknown} value
 */
export function setIn(target, [name, ...rest], value) {
  if (rest.length > 0) {
    const inner = isObject(target[name]) ? target[name] : {};
    setIn(inner, rest, value);
    value = Object.keys(inner).length > 0 ? inner : undefined;
  }
  if (value === undefined) delete target[name];
  else target[name] = value;
}
