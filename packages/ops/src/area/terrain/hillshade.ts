import { defineOperator, param } from "@rastergraph/core";
import { type Expression, px } from "@rastergraph/kernel";
import { finite } from "../../parameters.js";
import { type Gradient, RADIANS_IN_A_DEGREE, squaredSteepness } from "./gradient.js";
import { TERRAIN_OPERATOR, TERRAIN_PARAMETERS, TerrainImage, zFactorParameter } from "./terrain-image.js";
import { angleOf, arctangent } from "./trigonometry.js";

const sin = (degrees: number): Expression => px.constant(Math.sin(degrees * RADIANS_IN_A_DEGREE));
const cos = (degrees: number): Expression => px.constant(Math.cos(degrees * RADIANS_IN_A_DEGREE));

function riseTowards({ east, north }: Gradient, azimuth: number): Expression {
  return px.add(px.mul(east, sin(azimuth)), px.mul(north, cos(azimuth)));
}

/** The cosine of the angle between the sun and the ground's normal. It is negative on the side away from the sun. */
function incidence(gradient: Gradient, azimuth: number, altitude: number): Expression {
  const facing = px.sub(sin(altitude), px.mul(riseTowards(gradient, azimuth), cos(altitude)));
  return px.div(facing, px.sqrt(px.add(squaredSteepness(gradient), 1)));
}

const lit = (light: Expression): Expression => px.clamp(light, 0, 1);

/** Darkness is the angle from the sun times the slope, each as a share of a right angle, so level ground is white. */
function combinedLight(gradient: Gradient, azimuth: number, altitude: number): Expression {
  const facing = px.clamp(incidence(gradient, azimuth, altitude), -1, 1);
  const fromSun = angleOf(facing, px.sqrt(px.sub(1, px.mul(facing, facing))));
  const slope = arctangent(px.sqrt(squaredSteepness(gradient)), 1);
  return px.sub(1, px.mul(px.mul(fromSun, slope), 4 / Math.PI ** 2));
}

const FOUR_AZIMUTHS = [225, 270, 315, 360];

/** Four suns, each weighted by how squarely the ground faces it or turns its back. */
function multidirectionalLight(gradient: Gradient, altitude: number): Expression {
  const shares = FOUR_AZIMUTHS.map((azimuth) => {
    const rise = riseTowards(gradient, azimuth);
    return px.mul(px.mul(rise, rise), lit(incidence(gradient, azimuth, altitude)));
  });
  // The four weights add up to twice the squared steepness.
  const steepness = squaredSteepness(gradient);
  const light = px.div(
    shares.reduce((a, b) => px.add(a, b)),
    px.mul(steepness, 2),
  );
  return px.select(px.eq(steepness, 0), sin(altitude), light);
}

const DEFAULT_AZIMUTH = 315;

export const HillshadeDescriptor = defineOperator({
  ...TERRAIN_OPERATOR,
  name: "Hillshade",
  description: "Shaded relief from 1 to 255, with 0 for no-data, as `gdaldem hillshade` computes it.",
  parameters: {
    azimuth: finite("Where the sun stands, in degrees clockwise from north").default(DEFAULT_AZIMUTH),
    altitude: param.number("The sun's height over the horizon, in degrees", { min: 0, max: 90 }).default(45),
    shading: param
      .choice("One sun; that, darkened by the slope; or four suns from south-west to north", [
        "STANDARD",
        "COMBINED",
        "MULTIDIRECTIONAL",
      ])
      .default("STANDARD"),
    zFactor: zFactorParameter,
    ...TERRAIN_PARAMETERS,
  },
  validate: (context) => {
    const { shading, azimuth } = context.parameters;
    if (shading !== "MULTIDIRECTIONAL" || azimuth === DEFAULT_AZIMUTH) return TERRAIN_OPERATOR.validate(context);
    return `MULTIDIRECTIONAL shading has four suns of its own, so the azimuth ${azimuth} cannot apply`;
  },
  layout: () => ({ numBands: 1, dataType: "uint8", noData: 0 }),
  image: (setup) => {
    const { azimuth, altitude, shading, zFactor } = setup.parameters;
    const lightOn = (gradient: Gradient): Expression => {
      if (shading === "MULTIDIRECTIONAL") return multidirectionalLight(gradient, altitude);
      return (shading === "COMBINED" ? combinedLight : incidence)(gradient, azimuth, altitude);
    };
    return new TerrainImage(setup, zFactor, (gradient) => px.add(px.mul(lit(lightOn(gradient)), 254), 1));
  },
});
