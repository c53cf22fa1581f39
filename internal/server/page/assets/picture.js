// Shows the server's picture of a plan, and makes its routes and stops answer to taps.

import { asset, render } from "./api.js";
import { byId, fill, svgElement } from "./dom.js";
import { layTiles } from "./tiles.js";

/** @import {Plan} from "./types.js" */

const closestView = 300; // in the picture's units
let wholeView = "";

/** @param {Blob} answer */
export async function fetchPicture(answer) {
  const [drawing, config] = await Promise.all([render(answer, "svg"), asset("config.json")]);
  const svg = new DOMParser().parseFromString(await drawing.text(), "image/svg+xml").documentElement;
  if (!(svg instanceof SVGSVGElement)) throw new Error("The server's picture cannot be read. Plan the routes again.");
  /** @type {{tile_url: string, tile_attribution: string}} */
  const map = JSON.parse(await config.text());
  return { svg, map };
}

/**
 * @param {Awaited<ReturnType<typeof fetchPicture>>} picture @param {Plan} plan
 * @param {(route: number) => void} onTap Gets -1 for a tap beside the routes.
 */
export function showPicture({ svg, map }, plan, onTap) {
  fill(byId("picture"), svg);
  const schematic = /schematic/i.test(svg.querySelector(".legend")?.textContent ?? "");
  svg.querySelectorAll(".legend, .background").forEach((part) => part.remove()); // The route list says the same.
  wholeView = frameOf(svg.getBBox(), svg.viewBox.baseVal.width / 2);
  const caption = byId("caption");
  const onError = () => { caption.textContent = `${map.tile_attribution} (parts of the map could not be loaded)`; };
  if (map.tile_url && layTiles(svg, map.tile_url, onError)) caption.textContent = map.tile_attribution;
  else if (schematic) caption.textContent = "Schematic, not a map";
  svg.setAttribute("viewBox", wholeView);
  linkStops(svg, plan);
  svg.addEventListener("click", ({ target }) => {
    const tapped = target instanceof Element ? target.closest("[data-route]") : null;
    onTap(Number(tapped?.getAttribute("data-route") ?? -1));
  });
}

/**
 * A view box around what is drawn, so that it is as large as can be on a phone.
 * @param {DOMRect} drawn @param {number} least The shortest side.
 */
function frameOf(drawn, least) {
  const [width, height] = [Math.max(drawn.width, least) * 1.06, Math.max(drawn.height, least) * 1.14];
  return [drawn.x + (drawn.width - width) / 2, drawn.y + (drawn.height - height) / 2, width, height].join(" ");
}

/** The keyboard reaches the same links in the route list. @param {SVGSVGElement} svg @param {Plan} plan */
function linkStops(svg, plan) {
  const links = new Map(plan.routes.flatMap((route) => route.stops).map((stop) => [stop.id, stop.navigation_url]));
  for (const marker of svg.querySelectorAll(".stop")) {
    const href = links.get(marker.getAttribute("data-stop") ?? "");
    if (!href) continue;
    const link = svgElement("a", { href, target: "_blank", rel: "noopener noreferrer", tabindex: -1 });
    marker.replaceWith(link);
    link.append(marker);
  }
}

/** @param {number} route */
const lineOf = (route) => byId("picture").querySelector(`.route[data-route="${route}"]`);

/** @param {number} route */
export const colourOf = (route) => lineOf(route)?.getAttribute("stroke") ?? "";

/** @param {number} route -1 for the whole plan. */
export function zoomTo(route) {
  const line = lineOf(route);
  const view = line instanceof SVGGElement ? frameOf(line.getBBox(), closestView) : wholeView;
  byId("picture").firstElementChild?.setAttribute("viewBox", view);
}

/** @param {number} route -1 for none. */
export function highlightInPicture(route) {
  for (const shape of byId("picture").querySelectorAll("[data-route]")) {
    const outermost = !shape.parentElement?.closest("[data-route]");
    shape.classList.toggle("dimmed", outermost && route >= 0 && shape.getAttribute("data-route") !== String(route));
  }
}
