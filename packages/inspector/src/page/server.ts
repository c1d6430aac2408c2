import { element } from "./dom.js";

interface Call {
  readonly query?: Readonly<Record<string, string | number>>;
  /** With it, the request is a POST. */
  readonly body?: object;
  readonly signal?: AbortSignal;
}

/** Rejects with the server's own message. */
export async function send(path: string, { query = {}, body, signal }: Call = {}): Promise<Response> {
  const search = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]));
  const post = body && { method: "POST", body: JSON.stringify(body) };
  const response = await fetch(`${path}?${search}`, { ...post, signal }).catch((cause) => {
    throw signal?.aborted ? cause : new Error("The inspector has stopped.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export async function ask<Answer>(path: string, call?: Call): Promise<Answer> {
  return (await send(path, call)).json();
}

export async function download(path: string, fileName: string, call?: Call): Promise<void> {
  const href = URL.createObjectURL(await (await send(path, call)).blob());
  element("a", { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Runs one piece of work at a time: starting another cancels the one before. */
export class Latest {
  #controller = new AbortController();

  constructor(private readonly onFailure: (message: string) => void) {}

  async run(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    this.cancel();
    const { signal } = this.#controller;
    try {
      await work(signal);
    } catch (error) {
      if (!signal.aborted) this.onFailure((error as Error).message);
    }
  }

  cancel(): void {
    this.#controller.abort();
    this.#controller = new AbortController();
  }
}
