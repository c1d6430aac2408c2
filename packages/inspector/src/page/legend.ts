import type { Legend } from "../messages.js";
import { button, element, fill } from "./dom.js";
import { formatNumber } from "./format.js";

/** As `writePng` takes them. What is left out is chosen for the user. */
export interface Colours {
  readonly bands?: readonly number[];
  readonly ramp?: string;
  readonly stretch?: readonly number[];
}

const COMPONENTS = ["Red", "Green", "Blue"];
const MOST_CLASSES = 256;

function choice(
  label: string,
  options: readonly (readonly [value: string, text: string])[],
  chosen: string,
  onChoose: (value: string) => void,
): HTMLElement {
  const select = element(
    "select",
    { ariaLabel: label },
    ...options.map(([value, text]) => element("option", { value }, text)),
  );
  select.value = chosen;
  select.onchange = () => onChoose(select.value);
  return select;
}

function swatch(background: string, className = "swatch"): HTMLElement {
  const made = element("span", { className });
  made.style.background = background;
  return made;
}

/** The key to the map's colours, which also changes them. */
export function showLegend(
  host: HTMLElement,
  { channels, gradient, classes, ramps, hasPalette }: Legend,
  numBands: number,
  colours: Colours,
  onChange: (colours: Colours) => void,
): void {
  const bands = channels.map(({ band }) => band);
  const isRgb = bands.length === 3;
  const bandChoice = (index: number, label: string): HTMLElement =>
    choice(
      label,
      Array.from({ length: numBands }, (_, band) => [String(band), `Band ${band}`]),
      String(bands[index]),
      (band) => onChange({ ...colours, stretch: undefined, bands: bands.with(index, Number(band)) }),
    );
  const modes = [...(numBands >= 3 ? ["RGB"] : []), ...(hasPalette ? ["palette"] : []), ...ramps];
  const setMode = (mode: string): void => {
    if (mode === "RGB" || mode === "palette") onChange({});
    else onChange({ bands: [bands[0]], ramp: mode, stretch: isRgb ? undefined : colours.stretch });
  };
  const mode = isRgb ? "RGB" : classes ? "palette" : (colours.ramp ?? ramps[0]);
  const controls = element(
    "div",
    { className: "row" },
    choice(
      "Colours",
      modes.map((each) => [each, each]),
      mode,
      setMode,
    ),
    !isRgb && numBands > 1 && bandChoice(0, "Band"),
    colours.stretch && button("Auto", () => onChange({ ...colours, stretch: undefined })),
  );

  const ends = [channels[0].low, channels[0].high];
  const endInput = (label: string, index: number): HTMLElement => {
    const input = element("input", { type: "number", step: "any", ariaLabel: label, required: true });
    input.value = formatNumber(ends[index], ends[1] - ends[0] < Math.abs(ends[0]) / 100 ? 9 : 4);
    input.onchange = () =>
      input.reportValidity() && onChange({ ...colours, stretch: ends.with(index, input.valueAsNumber) });
    return input;
  };
  const channelRow = ({ low, high }: Legend["channels"][number], index: number): HTMLElement =>
    element(
      "div",
      { className: "row" },
      swatch(COMPONENTS[index]),
      bandChoice(index, COMPONENTS[index]),
      `${formatNumber(low, 4)} to ${formatNumber(high, 4)}`,
    );
  fill(
    host,
    controls,
    gradient && swatch(`linear-gradient(to right, ${gradient.join()})`, "gradient"),
    gradient && element("div", { className: "row ends" }, endInput("Low end", 0), endInput("High end", 1)),
    classes &&
      element(
        "div",
        { className: "classes" },
        ...classes
          .slice(0, MOST_CLASSES)
          .map(({ value, colour }) => element("span", {}, swatch(colour), String(value))),
      ),
    ...(isRgb ? channels.map(channelRow) : []),
  );
}
