import { configure, create, engineStats, openRaster, readFeatures, ZONAL_STATS_PROPERTY } from "rastergraph";
import { drawMap } from "./map.js";
import { fillTable } from "./table.js";

// Even small jobs go to the workers, so that the page never stalls.
configure({ inlinePixels: 0 });

const STATS = ["COUNT", "MIN", "MEAN", "MAX", "SDEV"];
const find = (selector) => document.querySelector(selector);
const choices = find("form").elements;

let raster;
let zones;
let running = new AbortController();

function showProblem(message) {
  find("#problem").textContent = message;
  find("#problem").hidden = !message;
}

function showFile(id, name, facts) {
  find(`#${id}`).classList.add("given");
  find(`#${id} strong`).textContent = name;
  find(`#${id} .facts`).textContent = facts.filter(Boolean).join(" · ");
}

async function takeRaster(file) {
  raster = await openRaster(file);
  const { width, height, numBands, dataType, crs } = raster.layout;
  showFile("raster", file.name, [`${width} × ${height}`, `${numBands} × ${dataType}`, crs]);
  choices.band.replaceChildren(...Array.from({ length: numBands }, (_, band) => new Option(band + 1, band)));
}

async function takeZones(file) {
  zones = await readFeatures(file);
  showFile("zones", file.name, [`${zones.features.length} features`]);
  const fields = Object.keys(zones.features[0]?.properties ?? {});
  choices.field.replaceChildren(...fields.map((field) => new Option(field, field)));
  // The text field that best tells the zones apart.
  const valuesOf = (field) => zones.features.map(({ properties }) => properties?.[field]);
  const variety = (field) => new Set(valuesOf(field).filter((value) => typeof value === "string")).size;
  choices.field.value = fields.toSorted((a, b) => variety(b) - variety(a))[0];
}

async function measure(signal) {
  const band = Number(choices.band.value);
  const coverage = choices.coverage.value;
  const start = performance.now();
  const onProgress = (share) => {
    find("#status").textContent = `Measuring: ${Math.round(100 * share)} %`;
  };
  const node = create("ZonalStats", { dataImage: raster, zones, bands: [band], coverage, stats: STATS });
  const stats = await node.getProperty(ZONAL_STATS_PROPERTY, { signal, onProgress });
  const milliseconds = Math.round(performance.now() - start);
  if (stats.warnings.length > 0) showProblem(stats.warnings.join("\n"));
  const highlight = await drawMap(find("canvas"), raster, band, zones, signal);

  const nameOf = (zone) => zones?.features[zone].properties?.[choices.field.value] ?? (zones ? zone : "Whole image");
  const rows = stats.getZones().map((zone) => ({
    name: nameOf(zone),
    values: STATS.map((statistic) => stats.zone(zone).statistic(statistic).results()[0].value),
  }));
  fillTable(find("tbody"), rows, highlight);
  find("#status").textContent = `Measured in ${milliseconds} ms, on up to ${engineStats().threads} workers.`;
}

async function update() {
  running.abort();
  running = new AbortController();
  const { signal } = running;
  if (!raster) return;
  find("main").hidden = false;
  find("main").ariaBusy = true;
  await measure(signal).catch((error) => {
    if (signal.aborted) return;
    find("main").hidden = true;
    showProblem(error.message);
  });
  if (!signal.aborted) find("main").ariaBusy = false;
}

async function take(files) {
  running.abort();
  showProblem("");
  for (const file of files) {
    const takeFile = /\.(tiff?|png|asc)$/i.test(file.name) ? takeRaster : takeZones;
    await takeFile(file).catch((error) => showProblem(error.message));
  }
  await update();
}

addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  take([...event.dataTransfer.files]);
});
find(".files").addEventListener("change", ({ target }) => take([...target.files]));
find("form").addEventListener("change", update);
