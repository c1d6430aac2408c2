import {
  argumentsIn,
  findName,
  type OperatorDescriptor,
  ParameterBlock,
  type RenderedOp,
  socketAt,
} from "@rastergraph/core";

/** An operator's arguments with one more source. Those given by position, from there on, move up by one if they must. */
export function insertSource(
  descriptor: OperatorDescriptor,
  given: object,
  index: number,
  source: RenderedOp,
): Record<string, unknown> {
  const args: Record<string, unknown> = given instanceof ParameterBlock ? argumentsIn(given) : { ...given };
  const socket = socketAt(descriptor, `source${index}`);
  const listName = typeof socket?.key === "number" && findName(socket.name, Object.keys(args));
  const list = listName && args[listName];
  if (listName && Array.isArray(list)) {
    const position = socket.key as number;
    return { ...args, [listName]: [...list.slice(0, position), source, ...list.slice(position)] };
  }
  for (let position = index, inserted: unknown = source; inserted !== undefined; position++) {
    const name = findName(`source${position}`, Object.keys(args)) ?? `source${position}`;
    [args[name], inserted] = [inserted, args[name]];
  }
  return args;
}
