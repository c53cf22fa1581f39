// Says in a dispatcher's words what is wrong with a cell, and what to write in it.

import { plain } from "../lib/plain.js";

/** @type {[string, string][]} How the server goes on after "must", and what the page says after the cell's text. */
const expectations = [
  ["be a number such as 12", "is not a load. Write a number, such as 12 or 800 kg."],
  ["be a size", "is not a vehicle size. Write a number, such as 1200 kg."],
  ["be a number, or a length of time", "is not a length of time. Write it like 15 min."],
  ["be a window", "is not a window. Write it like 9:00-11:00."],
  ["be a number, (?:or )?a clock time", "is not a time of day. Write it like 8:30."],
  [String.raw`be written (\S+) if it is a clock time`, "is not a time of day. Write it with a colon, like $1."],
  ["be in degrees", "is not a coordinate. Write it like 60.1699."],
  ["be a latitude and a longitude", "is not a place. Write the latitude and the longitude, like 60.17, 24.94."],
  ["be low, medium", "is not a priority. Write low, medium or high."],
  ["be yes or no", "is neither yes nor no."],
  ["be a whole number", "is not a whole number."],
  ["be a number(?: from 0)?$", "is not a number that fits here. Write digits only, like 12."],
  ["be the id of another", "is not the number of another order, or that order already has a pickup."],
  ["list ids or names", "is not among the drivers in the file."],
];

/** @type {[RegExp, string][]} The server's other sentences, and the page's. */
const rewordings = [
  [/^(“.*”) is in (\S+), and other loads are in (\S+);.*/, "$1 is in $2, but the other loads are in $3. Write it in $3."],
  [/^(“.*”) is ambiguous; write (\S+) if it is thousands, or (\S+) if.*/, "$1 can be read in two ways. Write $2 if you mean thousands, or $3 if you mean decimals."],
  [/^(“.*”) (?:is ambiguous among clock times|could be a clock time, minutes).*/, "$1 is not a time of day. Write it with a colon, like 9:00."],
  [/^(“.*”) could be hours or minutes.*/, "$1 could be hours or minutes. Write it with its unit, like 15 min."],
  [/^(“.*”) could be (\d+ \w+) or (\d+ \w+)\. .*date=([\d-]+).*/, "$1 could be $2 or $3. Write the year first, like $4."],
  [/^(“.*”) is not a date.*/, "$1 is not a date. Write it like 2027-03-02."],
  [/^(“.*”) is neither yes nor no.*/, "$1 is neither yes nor no. Write yes for the depot, and leave the cell empty for an order."],
  [/^(“.*”) has no heading.*/, "$1 is in a column with no heading. Give the column one. If this is the end of the cell before it, put that whole cell in quotes."],
  [/^the load is empty.*/, "The load is missing. Write 0 if the order has none."],
  [/^the window ends before it starts.*/, "The window closes before it opens. Write a time after midnight like 26:00."],
  [/^a quote is not closed.*/, "A quotation mark opens here and is never closed. Close it, or take it away."],
  [/^the column (“.*”) is repeated.*/, "Two columns have the heading $1. Remove or rename one."],
  [/^is marked as the depot, and so is row (\d+).*/, "This row and row $1 are both marked as the depot. Keep one mark, and add any other depot in step 2."],
  [/^nothing follows the header; add a row for each stop/, "There is nothing under these headings. Add a row for each order."],
  [/^the file has no header.*/, "The file has no headings. Begin it with a row such as Customer, Address, Weight."],
];

const quoted = /"((?:[^"\\]|\\.)*)"/g;

/** A sentence that the tables lack keeps the server's wording, in the page's terms. @param {string} detail */
export function complaint(detail) {
  const text = detail.replace(quoted, (_whole, inner) => `“${inner.replace(/\\(["\\])/g, "$1")}”`);
  const [, rule, cell] = /^(?:“.*?”|it|column \d+) must (.*?), not (“.*”)$/.exec(text) ?? [];
  for (const [start, words] of rule ? expectations : []) {
    const found = new RegExp(`^${start}`).exec(rule);
    if (found) return `${cell} ${words.replace("$1", found[1])}`;
  }
  const [pattern, words = ""] = rewordings.find(([each]) => each.test(text)) ?? [];
  return pattern ? text.replace(pattern, words) : plain(detail);
}
