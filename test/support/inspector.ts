import { inspect } from "rastergraph";
import { onTestFinished } from "vitest";

/** An inspector that ends with the test, and the page's ways to ask it. */
export async function inspecting(node, options?) {
  const { url, close } = await inspect(node, options);
  onTestFinished(close);
  const send = (path, query = {}, body?, signal?) =>
    fetch(`${url}${path}?${new URLSearchParams(query)}`, {
      signal,
      ...(body && { method: "POST", body: JSON.stringify(body) }),
    });
  const ask = async (path, query?, body?) => {
    const response = await send(path, query, body);
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  };
  const idOf = async (wanted) => (await ask("graph")).nodes.find(({ label }) => label === wanted).id;
  return { url, send, ask, idOf };
}
