// Says why a file cannot be read: which cell, what is wrong with it, and a way to mend it.

import { longDate } from "../lib/clock.js";
import { h } from "../lib/dom.js";
import { ask, choice, field } from "../lib/forms.js";
import { state, update } from "../state/store.js";
import { cellName } from "./cells.js";
import { meanings } from "./columns.js";
import { complaint } from "./complaints.js";
import { fileOf, readSources, rolesOf, textOf } from "./read.js";
import { editAsText } from "./sources.js";

/** @param {Api.Problem} problem @param {Source[]} sources @param {Orders | null} earlier */
export function showUnread(problem, sources, earlier) {
  const faults = problem.errors ?? [{ pointer: "", detail: problem.detail }];
  const title = `${sources[0].name} cannot be read`;
  const whole = faultOfWhole(faults[0].detail);
  if (whole) return update({ trouble: { title, hints: [{ text: whole }] } });
  const hints = faults.map((fault) => {
    const source = new Map(rolesOf(sources)).get(fault.file ?? "stops") ?? sources[0];
    const text = textOf(source);
    const line = fault.row ?? problem.line;
    const run = () => editAsText(text ?? "", source.name, { line, others: sources.filter((other) => other !== source).map(fileOf) });
    return { text: wording(fault), action: text === null ? undefined : { label: line ? "Correct it" : "Edit the text", run } };
  });
  const explain = { text: "Is a column read as the wrong thing?", action: { label: "Say what a column is", run: () => askMeaning(sources, earlier) } };
  update({ trouble: { title, hints: faults.some((fault) => fault.file) ? [...hints, explain] : hints } });
}

/** Words the faults that no change to a cell would mend. @param {string} detail */
function faultOfWhole(detail) {
  if (detail.includes("no row is for")) return `None of its orders is for ${longDate(state.date)}. Choose another day to plan.`;
  if (detail.includes("a request is a JSON object or")) return "It is not a spreadsheet that milkrun knows. Save it as an Excel workbook (.xlsx) or as CSV, with a heading above each column.";
  return "";
}

/** @param {Api.Fault} fault */
function wording({ pointer, file, sheet, row, column, detail }) {
  if (!file) return pointer ? `${pointer}: ${detail}` : detail;
  const place = cellName(row, column);
  const where = place && `${place}${sheet ? ` of “${sheet}”` : file === "stops" ? "" : ` of the ${file}`}: `;
  const what = detail.replace(/^[^:]*\brow \d+[^:]*: /, "");
  return where + complaint(!place && /^(must|is|has)\b/.test(what) ? `the file ${what}` : what);
}

/** @param {Source[]} sources @param {Orders | null} earlier */
async function askMeaning(sources, earlier) {
  let heading = "";
  let meaning = "ignore";
  const fields = h("div", { class: "fields" },
    field("The column with the heading", heading, (text) => { heading = text.trim(); }, { required: true }),
    choice("holds", meanings, meaning, (value) => { meaning = value; }));
  if (!await ask("Say what a column is", "Read again", fields)) return;
  update({ meanings: { ...state.meanings, [heading]: meaning } });
  await readSources(sources, earlier);
}
