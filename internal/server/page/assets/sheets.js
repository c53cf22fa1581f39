// The drivers' sheets, which are what the page prints: one for each vehicle.

import { element } from "./dom.js";
import { amount, count, nameOf, originOf, remark, time, vehicleName } from "./words.js";

/** @import {Plan, Route} from "./types.js" */

/** @param {Plan} plan */
export function driverSheets(plan) {
  const sheets = plan.vehicles.flatMap((vehicle) => {
    const routes = plan.routes.filter((route) => route.vehicle === vehicle.id);
    if (routes.length === 0) return [];
    const hours = `${time(plan, routes[0].departure)} to ${time(plan, routes[routes.length - 1].return)}`;
    return element("section", {}, element("h2", {}, vehicleName(vehicle)),
      element("p", {}, `${count(routes.length, "route")}, from ${hours}`),
      ...routes.map((route, i) => routeTable(plan, route, i > 0)));
  });
  if (plan.unassigned.length === 0) return sheets;
  return [...sheets, element("section", {}, element("h2", {}, "Not delivered"),
    ...plan.unassigned.map((stop) => element("p", {}, element("strong", {}, nameOf(stop)), ` ${stop.detail}`)))];
}

/** @param {"th" | "td"} tag @param {string[]} cells */
const row = (tag, ...cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));

/** @param {Plan} plan @param {Route} route @param {boolean} reloads */
function routeTable(plan, route, reloads) {
  const verb = route.from === "start" ? "carry" : reloads ? "reload" : "load";
  const loading = route.load > 0 ? `${verb} ${amount(route.load)}, ` : "";
  const visits = route.stops.map((stop, i) => {
    const before = i > 0 ? route.stops[i - 1].remaining_load : route.load;
    return row("td", String(i + 1), time(plan, stop.arrival), nameOf(stop), amount(before - stop.remaining_load), remark(plan, stop), "☐");
  });
  return element("article", {},
    element("h3", {}, `Route ${plan.routes.indexOf(route) + 1}: ${loading}leave ${originOf(plan, route)} at ${time(plan, route.departure)}`),
    element("table", {},
      element("thead", {}, row("th", "No.", "Arrive", "Stop", "Deliver", "Notes", "Done")),
      element("tbody", {}, ...visits, row("td", "", time(plan, route.return), `Back at ${nameOf(plan.depot)}`, "", "", ""))));
}
