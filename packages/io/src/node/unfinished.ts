// Removes working files when the process ends early, and leaves the way in which it ends as it would have been.
import { rmSync } from "node:fs";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const unfinished = new Set<string>();

function removeAll(): void {
  for (const path of unfinished) removeUnfinished(path);
}

function listenFor(signal: NodeJS.Signals): void {
  if (unfinished.size > 0 && !process.listeners(signal).includes(onSignal)) process.prependListener(signal, onSignal);
}

/** A process that dies of a signal emits no "exit". One that handles the signal itself may well want to go on. */
function onSignal(signal: NodeJS.Signals): void {
  process.off(signal, onSignal);
  if (process.listenerCount(signal) === 0) {
    removeAll();
    process.kill(process.pid, signal);
    return;
  }
  // Other libraries also act only when they are alone: they stop listening and raise the signal again. So stay out
  // of their sight for now, and be back in time for that second signal.
  const rejoin = (): void => {
    process.off("removeListener", rejoin);
    listenFor(signal);
  };
  process.on("removeListener", rejoin);
  process.nextTick(rejoin);
}

/** Call it before the file is made, so that there is no moment at which a signal would leave it behind. */
export function addUnfinished(path: string): void {
  if (unfinished.add(path).size > 1) return;
  process.on("exit", removeAll);
  for (const signal of SIGNALS) listenFor(signal);
}

export function removeUnfinished(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // The failure that led here says more than this one would.
  }
  if (!unfinished.delete(path) || unfinished.size > 0) return;
  process.off("exit", removeAll);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}
