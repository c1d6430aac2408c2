import { CORE_TASKS, registerBuiltInOperators, registerSavedTypes, registerTasks } from "@rastergraph/core";
import { SAVED_ROIS } from "@rastergraph/geometry";
import { FILE_OPERATORS, FILE_TASKS, SAVED_FILE } from "@rastergraph/io";
import { JIFFLE_OPERATORS } from "@rastergraph/jiffle";
import { OPERATOR_TASKS, OPERATORS, SAVED_ARRAY } from "@rastergraph/ops";

/** Every thread calls this, so that a job can name operators and tasks. */
export function registerComputing(): void {
  registerBuiltInOperators([...OPERATORS, ...FILE_OPERATORS, ...JIFFLE_OPERATORS]);
  registerTasks([...CORE_TASKS, ...OPERATOR_TASKS, ...FILE_TASKS]);
}

/** Also what opens saved graphs, which draws in the readers of every format. */
export function registerBuiltIns(): void {
  registerComputing();
  registerSavedTypes(SAVED_ROIS, [SAVED_FILE, SAVED_ARRAY]);
}
