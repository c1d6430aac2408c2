import { wireNode } from "./wiring/node.js";

export {
  type ClusterOptions,
  type ClusterWorker,
  createClusterEngine,
  startWorker,
  type WorkerOptions,
} from "@rastergraph/cluster";

wireNode();
