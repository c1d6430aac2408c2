import { describeValue, offerNames, type Parameter, param } from "@rastergraph/core";
import {
  asFeatureCollection,
  type Feature,
  type FeatureCollection,
  type FeaturesInput,
  featuresOfShapes,
  featuresParameter,
  type MapShapes,
} from "@rastergraph/geometry";
import { Growable } from "@rastergraph/kernel";

/** One field, for just the features that have it: tables such as OpenStreetMap's are wide and nearly empty. */
interface Attribute {
  readonly name: string;
  readonly features: Int32Array;
  readonly values: Float64Array;
  /** Describes the first value that is no number. The arrays are then empty. */
  readonly misfit?: string;
}

export interface AttributedShapes {
  readonly shapes: MapShapes;
  readonly attributes: readonly Attribute[];
}

/** Codes are often kept as text, as in "004". */
function toNumber(value: unknown): number | undefined {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  const isDecimal = typeof value === "string" && /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i.test(value);
  return isDecimal ? Number(value) : undefined;
}

function attributesOf(features: readonly Feature[]): Attribute[] {
  const columns = new Map<string, { features: Growable<"int32">; values: Growable<"float64">; misfit?: string }>();
  features.forEach(({ id, properties }, feature) => {
    for (const [name, value] of Object.entries({ ...(id !== undefined && { id }), ...properties })) {
      const column = columns.get(name) ?? { features: new Growable("int32", 1), values: new Growable("float64", 1) };
      columns.set(name, column);
      if (column.misfit || value === null || value === undefined || value === "") continue;
      const number = toNumber(value);
      if (number === undefined) {
        column.misfit = `feature ${feature} has ${describeValue(value)}`;
        column.features.length = column.values.length = 0;
      } else {
        column.features.push(feature);
        column.values.push(number);
      }
    }
  });
  return Array.from(columns, ([name, { features, values, misfit }]) => ({
    name,
    features: features.toArray(),
    values: values.toArray(),
    misfit,
  }));
}

/** With the numeric fields. */
function featuresWithAttributes({ shapes, attributes }: AttributedShapes): FeatureCollection {
  const fields = Array.from({ length: shapes.count }, (): [string, number | null][] => []);
  for (const { name, features, values, misfit } of attributes) {
    if (features.length === 0 && !misfit) fields[0].push([name, null]);
    for (const [index, feature] of features.entries()) fields[feature].push([name, values[index]]);
  }
  const collection = featuresOfShapes(shapes);
  const features = collection.features.map((feature, index) => ({
    ...feature,
    properties: Object.fromEntries(fields[index]),
  }));
  return { ...collection, features };
}

/** Features with their numeric fields, since the one that counts is another parameter, which may change. */
export function attributedFeaturesParameter(help: string): Parameter<FeaturesInput, AttributedShapes, true> {
  const { definition } = featuresParameter(help);
  return param.custom({
    ...definition,
    save: featuresWithAttributes,
    capture: (input) => {
      const collection = asFeatureCollection(input);
      const captured = Object(input) as AttributedShapes;
      const shapes = definition.capture(collection ?? captured.shapes);
      return shapes && { shapes, attributes: collection ? attributesOf(collection.features) : captured.attributes };
    },
  });
}

/** What is wrong with a field's name, if anything. */
export function checkAttribute({ shapes, attributes }: AttributedShapes, name: string): string | undefined {
  const attribute = attributes.find((each) => each.name === name);
  if (attribute?.misfit) {
    const remedy = 'Without "attribute", each feature is drawn as its position in the list';
    return `the attribute ${describeValue(name)} must hold numbers, but ${attribute.misfit}. ${remedy}`;
  }
  if (attribute || shapes.count === 0) return undefined;
  const names = attributes.map((each) => each.name);
  return `the features have no attribute ${describeValue(name)}. ${offerNames(name, names)}`;
}

/** Each feature's value, which is NaN if it has none. Without a name, it is the feature's position. */
export function valuesOf({ shapes, attributes }: AttributedShapes, name: string | undefined): Float64Array {
  const values = new Float64Array(shapes.count).fill(Number.NaN);
  if (name === undefined) return values.map((_, feature) => feature);
  const attribute = attributes.find((each) => each.name === name);
  attribute?.features.forEach((feature, index) => {
    values[feature] = attribute.values[index];
  });
  return values;
}
