// The usual members of the jsts classes, whose own declarations give `any` for nearly everything.

export interface JstsCoordinate {
  x: number;
  y: number;
}

export interface JstsCoordinateSequence {
  size(): number;
  getX(index: number): number;
  getY(index: number): number;
}

export interface JstsEnvelope {
  getMinX(): number;
  getMinY(): number;
  getMaxX(): number;
  getMaxY(): number;
}

/** A geometry of the jsts package. Any of its classes fits. */
export interface JstsGeometry {
  getGeometryType(): string;
  getUserData(): unknown;
}

interface JstsResult<Type extends string, UserData> extends JstsGeometry {
  getGeometryType(): Type;
  getUserData(): UserData;
  setUserData(data: unknown): void;
  getArea(): number;
  getLength(): number;
  getNumPoints(): number;
  getNumGeometries(): number;
  getCoordinates(): JstsCoordinate[];
  getEnvelopeInternal(): JstsEnvelope;
  isEmpty(): boolean;
  equalsExact(other: JstsGeometry, tolerance?: number): boolean;
  normalize(): void;
  copy(): this;
}

export interface JstsLineString<UserData = unknown> extends JstsResult<"LineString" | "LinearRing", UserData> {
  getGeometryN(index: number): this;
  getCoordinateN(index: number): JstsCoordinate;
  getCoordinateSequence(): JstsCoordinateSequence;
  isClosed(): boolean;
}

export interface JstsPolygon<UserData = unknown> extends JstsResult<"Polygon", UserData> {
  getGeometryN(index: number): this;
  getExteriorRing(): JstsLineString;
  getNumInteriorRing(): number;
  getInteriorRingN(index: number): JstsLineString;
}

export interface JstsMultiPolygon<UserData = unknown> extends JstsResult<"MultiPolygon", UserData> {
  getGeometryN(index: number): JstsPolygon;
}
