export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export function rectangleBetween(left: number, top: number, right: number, bottom: number): Rectangle {
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export function areaOf(rect: { readonly width: number; readonly height: number }): number {
  return rect.width * rect.height;
}

/** Undefined when they share no pixel. */
export function intersect(a: Rectangle, b: Rectangle): Rectangle | undefined {
  const overlap = rectangleBetween(
    Math.max(a.x, b.x),
    Math.max(a.y, b.y),
    Math.min(a.x + a.width, b.x + b.width),
    Math.min(a.y + a.height, b.y + b.height),
  );
  return overlap.width > 0 && overlap.height > 0 ? overlap : undefined;
}

/** The smallest rectangle that holds both. */
export function union(a: Rectangle, b: Rectangle): Rectangle {
  return rectangleBetween(
    Math.min(a.x, b.x),
    Math.min(a.y, b.y),
    Math.max(a.x + a.width, b.x + b.width),
    Math.max(a.y + a.height, b.y + b.height),
  );
}

export function contains(outer: Rectangle, inner: Rectangle): boolean {
  return (
    inner.x >= outer.x &&
    inner.y >= outer.y &&
    inner.x + inner.width <= outer.x + outer.width &&
    inner.y + inner.height <= outer.y + outer.height
  );
}

export function sameRectangle(a: Rectangle, b: Rectangle): boolean {
  return a.x === b.x && a.y === b.y && a.width === b.width && a.height === b.height;
}

/** Cuts across the longer side. */
export function halve({ x, y, width, height }: Rectangle): [Rectangle, Rectangle] {
  const [right, bottom] = [x + width, y + height];
  if (width > height) {
    const middle = x + Math.ceil(width / 2);
    return [rectangleBetween(x, y, middle, bottom), rectangleBetween(middle, y, right, bottom)];
  }
  const middle = y + Math.ceil(height / 2);
  return [rectangleBetween(x, y, right, middle), rectangleBetween(x, middle, right, bottom)];
}

export function describeRectangle({ x, y, width, height }: Rectangle): string {
  return `${width} x ${height} at (${x}, ${y})`;
}

/** The pixels that a rectangle has any part of. */
export function roundOutwards({ x, y, width, height }: Rectangle): Rectangle {
  return rectangleBetween(Math.floor(x) + 0, Math.floor(y) + 0, Math.ceil(x + width), Math.ceil(y + height));
}
