// Figures that must stay under a limit.
import { runScript } from "../support.js";

export const limitsTable = {
  columns: { What: "---", Measured: "--:", Limit: "--:" },
  takes: (workload) => workload.figures,
  rowsOf: ({ name }) =>
    runScript("measure.js", name).map(({ what, value, most }) => {
      const verdict = most === undefined ? "-" : value <= most ? "met" : "over";
      return [what, Number(value.toFixed(2)), most ?? "-", verdict];
    }),
};
