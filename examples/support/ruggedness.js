// A whole operator. The base class does the tiling, the edges and no-data, and `module` lets it run in workers.
import { AreaOpImage, defineOperator, registerOperator } from "rastergraph";

class RuggednessImage extends AreaOpImage {
  computeRect([dem], dest, { x: left, y: top, width, height }) {
    for (let y = top; y < top + height; y++) {
      for (let x = left; x < left + width; x++) {
        const centre = dem.getSample(x, y);
        let squares = 0;
        for (let dy = -1; dy <= 1; dy++) {
          for (let dx = -1; dx <= 1; dx++) squares += (dem.getSample(x + dx, y + dy) - centre) ** 2;
        }
        dest.setSample(x, y, 0, Math.sqrt(squares));
      }
    }
  }
}

export const Ruggedness = defineOperator({
  name: "Ruggedness",
  description: "Riley's terrain ruggedness index: the root of the summed squared steps to the eight neighbours.",
  sources: { source0: { help: "Heights, in the first band" } },
  parameters: {},
  layout: () => ({ numBands: 1, dataType: "float32" }),
  image: (setup) => new RuggednessImage(setup, { left: 1, right: 1, top: 1, bottom: 1 }),
});

registerOperator(Ruggedness, { module: import.meta.url });
