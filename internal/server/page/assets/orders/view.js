// Step 1: the orders. Those whose pin needs a look come first.

import { Clock } from "../lib/clock.js";
import { button, byId, closest, fill, find, h } from "../lib/dom.js";
import { plain } from "../lib/plain.js";
import { count, dotted, loadText, nameOf } from "../lib/words.js";
import { pickOnMap } from "../map/map.js";
import { doubtOf, editStop, givenStops, loadUnit, locate, moveStop, onGlobe, pinAddress } from "../state/orders.js";
import { noWork, state, update, view, watch } from "../state/store.js";
import { cellName, letters } from "./cells.js";
import { columnCards } from "./columns.js";
import { complaint } from "./complaints.js";
import { editOrder } from "./editor.js";
import { chooseDay, fileOf, textOf } from "./read.js";
import { editAsText, offerSources } from "./sources.js";

const rowsAtOnce = 100;
let shown = rowsAtOnce;

/** @param {Api.Stop} stop @param {Clock} clock */
function row(stop, clock) {
  const doubt = doubtOf(stop);
  const name = nameOf(stop);
  const pin = stop.address ? locate(stop.address) : undefined;
  const place = () => pickOnMap(`Choose the door of ${name} on the map.`, (location) => moveStop(stop, location));
  return h("tr", { "data-stop": stop.id, class: doubt ? "doubtful" : undefined },
    h("td", {}, button(`order-row-${stop.id}`, name, () => {}, { class: "name" }), stop.name && h("small", {}, stop.address),
      doubt && h("div", { class: "doubt" }, doubt, " ", onGlobe() && button("", "Place the pin", place, { class: "link place-pin" }),
        pin && button("", "It is right", () => pinAddress(stop.address ?? "", pin), { class: "link confirm" }))),
    h("td", { class: "figure" }, dotted(loadText(stop.demand, loadUnit()), stop.collect !== undefined && `collect ${loadText(stop.collect, loadUnit())}`)),
    h("td", { class: "figure" }, clock.windows(stop)),
    h("td", { class: "acts" }, button(`edit-${stop.id}-order`, "Edit", () => editOrder(stop.id), { class: "quiet edit", "aria-label": `Edit ${name}` }),
      button("", "×", () => editStop(stop.id, null), { class: "quiet remove", "aria-label": `Remove ${name}` })));
}

function drawTable() {
  const { orders, selected } = state;
  if (!orders) return fill(byId("order-table"));
  const clock = new Clock(orders.request);
  const doubtful = givenStops().filter(doubtOf);
  const stops = [...new Set([...doubtful, ...givenStops()])];
  shown = Math.max(shown, stops.findIndex(({ id }) => id === selected.stop) + 1);
  const removed = Object.values(orders.edits).filter((edit) => !edit).length;
  const putBack = () => update({ orders: { ...orders, edits: Object.fromEntries(Object.entries(orders.edits).filter(([, edit]) => edit)) } });
  fill(byId("order-table"),
    h("div", { class: "heading" },
      h("h3", { id: "order-count" }, count(stops.length, "order"), " ", doubtful.length > 0 && h("span", { class: "badge warn" }, `${doubtful.length} to check`)),
      h("div", { class: "bar" }, removed > 0 && button("put-back", `Put back ${removed} removed`, putBack, { class: "quiet" }), button("add-order", "Add an order", () => editOrder()))),
    stops.length > 0 && h("table", { class: "card" },
      h("thead", {}, h("tr", {}, h("th", {}, "Customer"), h("th", { class: "figure" }, "Load"), h("th", { class: "figure" }, "Window"), h("td"))),
      h("tbody", {}, ...stops.slice(0, shown).map((stop) => row(stop, clock)))),
    stops.length > shown && button("more-orders", `Show more of the other ${stops.length - shown}`, () => { shown += 5 * rowsAtOnce; drawTable(); }));
  tabInto(document.querySelector(`tr[data-stop="${CSS.escape(selected.stop ?? "")}"]`) ?? document.querySelector("tr[data-stop]"));
}

/** Tab reaches one row's buttons, and the arrow keys the other rows. @param {Element | null} row */
function tabInto(row) {
  for (const each of byId("order-table").querySelectorAll("tbody button")) each.setAttribute("tabindex", row?.contains(each) ? "0" : "-1");
}

/** @param {Api.Column} column */
function whyUnread({ column, heading, note = "" }) {
  const [, row, fault] = /^in row (\d+), (.*)/.exec(note) ?? [];
  return `Column ${letters(column)}, “${heading}”, is not used. ${row ? `${cellName(Number(row), column)}: ${complaint(fault)}` : plain(note)}`;
}

function drawFile() {
  const { orders, replaced } = state;
  byId("orders").classList.toggle("empty", !orders);
  if (!orders?.sources.length) return fill(byId("order-file"));
  const [first, ...others] = orders.sources;
  const text = textOf(first);
  const depot = orders.request.depot;
  const notes = orders.warnings.filter(({ code }) => !["unused_input", "column_guessed"].includes(code) || orders.columns.length === 0).map(({ message }) => plain(message));
  const unread = orders.columns.filter(({ field, note }) => field === "ignore" && note).map(whyUnread);
  const dropped = orders.warnings.filter(({ code, message }) => orders.columns.length > 0 && code === "unused_input" && /\brows?\b/.test(message) && !/ file was not used/.test(message));
  fill(byId("order-file"),
    h("div", { class: "heading" }, h("h3", {}, orders.sources.map(({ name }) => name).join(", ")), h("div", { class: "bar" },
      replaced && button("restore", "Back to the previous orders", () => update({ ...replaced, replaced: null }), { class: "quiet" }),
      text !== null && button("edit-text", "Edit as text", () => editAsText(text, first.name, { others: others.map(fileOf) }), { class: "quiet" }))),
    columnCards(orders.columns),
    ...[...unread, ...notes, ...dropped.map(({ message }) => plain(message))].map((note) => h("p", { class: "notice" }, note)),
    depot && orders.columns.length > 0 && h("p", { class: "notice depot-row" }, `“${nameOf(depot)}” is read as the depot, and not as an order.`));
}

function drawLookup() {
  const { lookup, noGeocoder } = state;
  fill(byId("finding"), lookup && h("label", { class: "progress" }, `Finding addresses: ${lookup.done} of ${lookup.total}`, h("progress", { value: lookup.done, max: lookup.total })));
  fill(byId("lookup"),
    noGeocoder && h("p", { class: "notice" }, "This server cannot look addresses up. Add columns for latitude and longitude, or place each pin by hand. ",
      "To turn the lookup on, start milkrun with ", h("code", {}, "--geocoder-url"), ", as its README shows."));
}

function startEmpty() {
  const request = { stops: [], time_unit: "minutes" };
  update({ orders: { request, columns: [], warnings: [], sources: [], edits: {}, ownFleet: false }, work: noWork });
  editOrder();
}

export function startOrders() {
  const date = find("date", HTMLInputElement);
  date.addEventListener("change", () => date.value && chooseDay(date.value));
  byId("by-hand").addEventListener("click", startEmpty);
  byId("order-table").addEventListener("focusin", ({ target }) => closest(target, "tr") && tabInto(closest(target, "tr")));
  offerSources();
  view(["orders"], ["date"], () => { if (date.value !== state.date) date.value = state.date; });
  view(["orders"], ["orders"], drawFile);
  watch(["lookup", "noGeocoder"], drawLookup);
  view(["orders"], ["orders", "pins", "lookup"], drawTable);
}
