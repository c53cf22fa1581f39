// Words an error, with a button to each place at fault.

import { Refusal } from "./api.js";
import { button, element, fill } from "./dom.js";

/** @import {Editor} from "./editor.js" */

/** @param {HTMLElement} box @param {unknown} error @param {Editor} [editor] */
export function showProblem(box, error, editor) {
  const problem = error instanceof Refusal ? error.problem : { detail: error instanceof Error ? error.message : String(error) };
  const faults = problem.errors?.length ? problem.errors : [{ detail: problem.detail, line: problem.line }];
  const leads = editor?.mark(faults) ?? [];
  const items = faults.map(({ detail, parameter, file, pointer }, i) => {
    const lead = leads[i];
    const place = parameter || file || pointer;
    return element("li", {}, lead ? button(lead.place, lead.go, { class: "link" }) : place && element("code", {}, place), (lead || place) && " – ", detail);
  });
  fill(box, element("ul", {}, ...items), problem.request_id && !problem.errors && element("small", {}, `Request ${problem.request_id}`));
  box.focus();
  leads.find((lead) => lead)?.go();
}
