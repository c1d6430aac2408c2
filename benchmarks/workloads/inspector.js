// From starting `rastergraph inspect` until the page, in a browser that is already open, has drawn all of the image.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as delay } from "node:timers/promises";
import { CLI, DATA } from "../support.js";

const MOST_MILLISECONDS = 2000;

const shareDrawn = (canvas) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return new Uint32Array(data.buffer).filter((pixel) => pixel !== 0).length / (data.length / 4);
};

async function timeViews(page, file) {
  const start = performance.now();
  const server = spawn(process.execPath, [CLI, "inspect", file], { cwd: DATA, stdio: ["ignore", "pipe", "ignore"] });
  const reach = async (states) => {
    const isReached = (wanted) => wanted.includes(document.getElementById("map").dataset.state);
    await page.waitForFunction(isReached, states, { timeout: 120_000 });
    return performance.now() - start;
  };
  const lines = createInterface(server.stdout);
  try {
    const [url] = await Promise.race([once(lines, "line"), once(lines, "close")]);
    if (!url) throw new Error(`inspect did not open ${file}`);
    await page.goto(url);
    const first = await reach(["draft", "finished"]);
    if ((await page.$eval("canvas.pixels", shareDrawn)) < 0.5) throw new Error("The first view was blank");
    return { first, exact: await reach(["finished"]) };
  } finally {
    server.kill();
  }
}

const firstView = (file, what) => ({
  inputs: [file],
  figures: async () => {
    const { chromium } = await import("playwright-core");
    const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
    try {
      const page = await browser.newPage({ viewport: { width: 1600, height: 900 } });
      // Chromium is still busy starting.
      await delay(3000);
      const { first, exact } = await timeViews(page, file);
      return [
        { what: `ms to the first view of 4 GiB ${what}, without overviews`, value: first, most: MOST_MILLISECONDS },
        { what: "ms until that view is exact", value: exact },
      ];
    } finally {
      await browser.close();
    }
  },
});

export default {
  "inspect-4gib-strips": firstView("dem-4gib.tif", "in uncompressed strips"),
  "inspect-4gib-deflate": firstView("dem-4gib-deflate.tif", "in deflated tiles"),
};
