// Lays map tiles behind a picture that is drawn in Web Mercator.

import { svgElement } from "./dom.js";

const tilesAcross = 3;
const deepestZoom = 18;

/**
 * Tells whether the picture is a map, and so got tiles.
 * @param {SVGSVGElement} svg @param {string} template @param {() => void} onError
 */
export function layTiles(svg, template, onError) {
  const corners = svg.dataset.mercator?.split(" ").map(Number);
  if (!corners) return false;
  const [left, top, right, bottom] = corners;
  const zoom = Math.max(0, Math.min(deepestZoom, Math.round(Math.log2(tilesAcross / (right - left)))));
  const across = 2 ** zoom;
  const { x, y, width, height } = svg.viewBox.baseVal;
  const size = width / (right - left) / across;
  const layer = svgElement("svg", { class: "tiles", x, y, width, height }); // which clips the tiles
  for (let row = Math.max(0, Math.floor(top * across)); row < Math.min(across, bottom * across); row++) {
    for (let column = Math.floor(left * across); column < right * across; column++) {
      const wrapped = ((column % across) + across) % across;
      const href = template.replaceAll("{z}", `${zoom}`).replaceAll("{x}", `${wrapped}`).replaceAll("{y}", `${row}`);
      const tile = svgElement("image", { href, x: (column - left * across) * size, y: (row - top * across) * size, width: size, height: size });
      tile.addEventListener("error", () => { tile.remove(); onError(); });
      layer.append(tile);
    }
  }
  svg.prepend(layer);
  return true;
}
