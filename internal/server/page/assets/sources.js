// The ways in: examples, the file picker, dropping and pasting.

import { asset } from "./api.js";
import { ask, byId, element, find } from "./dom.js";
import { Draft } from "./draft.js";

/** @type {{title: string, files: string[], query?: string}[]} */
const examples = [
  { title: "A builder’s van in Espoo", files: ["parmatic.json"] },
  { title: "Two drivers with shifts", files: ["two-drivers.json"] },
  { title: "Replanning from the road", files: ["replan.json"] },
  { title: "An urgent site", files: ["urgent-site.json"] },
  { title: "Monaco, by latitude and longitude", files: ["monaco.json"] },
  { title: "Picking an order in a store", files: ["order-picking.json"] },
  { title: "Two spreadsheets (CSV)", files: ["parmatic-stops.csv", "parmatic-matrix.csv"], query: "capacity=1" },
  { title: "A VRPLIB file", files: ["small.vrp"] },
];

/** @param {(typeof examples)[number]} example */
async function readExample({ files, query }) {
  const draft = await Draft.read(await Promise.all(files.map(async (name) => new File([await asset(`examples/${name}`)], name))));
  draft.query = new URLSearchParams(query);
  return draft;
}

/** @param {(read: (current: Draft) => Promise<Draft>) => void} load Makes a draft the current one. */
export function offerSources(load) {
  const menu = find("example", HTMLSelectElement);
  /** @type {typeof load} */
  const loadOwn = (read) => { menu.selectedIndex = 0; load(read); };
  /** @param {File[]} files */
  const open = (files) => { if (files.length > 0) loadOwn((current) => Draft.read(files, current)); };

  menu.append(...examples.map(({ title, files }) => element("option", { value: files[0] }, title)));
  menu.addEventListener("change", () => {
    const example = examples[menu.selectedIndex - 1];
    if (example) load(() => readExample(example));
  });
  byId("new").addEventListener("click", () => loadOwn(async () => Draft.blank()));

  const picker = find("files", HTMLInputElement);
  byId("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => { open([...picker.files ?? []]); picker.value = ""; });
  acceptDrops(open);
  acceptPastes(open);
}

/** @param {(files: File[]) => void} open */
function acceptDrops(open) {
  document.addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    open([...event.dataTransfer.files]);
  });
}

/** @param {(files: File[]) => void} open */
function acceptPastes(open) {
  /** @param {string} text */
  const openText = (text) => open([new File([text], "Pasted text")]);
  byId("paste").addEventListener("click", async () => {
    const area = find("pasted", HTMLTextAreaElement);
    area.value = "";
    if (await ask("paste-dialog")) openText(area.value);
  });
  document.addEventListener("paste", ({ target, clipboardData }) => {
    if (!clipboardData || (target instanceof Element && target.closest("input, textarea, dialog"))) return;
    const text = clipboardData.getData("text/plain");
    if (text.trim()) openText(text);
    else open([...clipboardData.files]);
  });
}
