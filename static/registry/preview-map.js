// Draws the stations of an import and their contours: as they were, as they would be, and those unchanged.

import { MARKER, asText, createMap } from "./map.js";

const COLOURS = { unchanged: "#66736d", before: "#a8231b", after: "#134a78" };

function style({ geometry, properties }) {
  const colour = COLOURS[properties.kind];
  if (geometry.type === "Point") return { ...MARKER, radius: 5, weight: 1, fillColor: colour };
  return { color: colour, weight: 1, fillOpacity: 0.08, dashArray: properties.kind === "before" ? "4 3" : null, interactive: false };
}

const [map, options] = createMap();
const data = await (await fetch(options.features)).json();
const layer = L.geoJSON(data, { style, pointToLayer: (_, at) => L.circleMarker(at) })
  .bindPopup((each) => asText(each.feature.properties.label))
  .addTo(map);
if (data.features.length) map.fitBounds(layer.getBounds(), { maxZoom: 8, padding: [15, 15], animate: false });
