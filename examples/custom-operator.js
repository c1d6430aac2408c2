// Uses the operator in support/ruggedness.js as if it were built in.
import { writePng } from "rastergraph";
import { volcano } from "./support/data.js";
import { save } from "./support/output.js";
import "./support/ruggedness.js";

const ruggedness = volcano().apply("Ruggedness", {}, { borderExtender: "COPY" });
console.log(ruggedness.explain());

const [mean] = await ruggedness.apply("Mean").getProperty("mean");
console.log(`Mean ruggedness: ${mean.toFixed(2)} m`);

const picture = ruggedness.apply("Scale", { xScale: 8, yScale: 8, interpolation: "BILINEAR" });
await save("ruggedness.png", (path) => writePng(picture, path, { ramp: "magma" }));
