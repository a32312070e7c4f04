// Small charts of one value by week. `points` are pairs of a Monday and a value, or null for none.

import { dayText } from "../ui/dates.js";
import { element, svg } from "../ui/dom.js";

const [LEFT, RIGHT, TOP, BOTTOM] = [27, 148, 6, 62];
const LEAST_MARGIN_DEG = 8; // so that a wobble of a degree or two looks as small as it is

/** @param {string} name @param {Series} points @param {string} kind */
export function shareChart(name, points, kind) {
  const { x, y, width } = scales(points, 0, 100);
  // A stub tells a week of 0% from a week with nothing measured.
  /** @param {{index: number, value: number}} options */
  const bar = ({ index, value }) => {
    const height = Math.max(BOTTOM - y(value), 1.5);
    return svg("rect", { class: value ? kind : "zero", x: x(index) - 0.38 * width, y: BOTTOM - height, width: 0.76 * width, height });
  };
  return chart(name, points, "%", [0, 100], known(points).map(bar));
}

/** @param {AngleAbout} angle @param {Series} points */
export function angleChart({ name, limit, limit_is_most: isMost }, points) {
  const values = [...known(points).map(({ value }) => value), ...(limit == null ? [] : [limit])];
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const marginDeg = Math.max(LEAST_MARGIN_DEG, 0.3 * (most - least)); // with room for the limit's label
  const low = Math.max(10 * Math.floor((least - marginDeg) / 10), Math.min(Math.floor(least), 0));
  const high = 10 * Math.ceil((most + marginDeg) / 10);
  const { x, y, width } = scales(points, low, high);
  const marks = [
    svg("polyline", { points: known(points).map(({ index, value }) => [x(index), y(value)]).join(" ") }),
    ...known(points).map(({ index, value }) => svg("circle", { cx: x(index), cy: y(value), r: Math.min(2.6, width / 2) })),
  ];
  if (limit == null) return chart(name, points, "°", [low, high], marks);
  const [top, bottom] = isMost ? [TOP, y(limit)] : [y(limit), BOTTOM];
  const beyond = svg("rect", { class: "beyond", x: LEFT, y: top, width: RIGHT - LEFT, height: bottom - top });
  const line = svg("path", { class: "limit", d: `M${LEFT} ${y(limit)}H${RIGHT}` });
  const label = svg("text", { x: RIGHT - 2, y: y(limit) + (isMost ? -2.5 : 9), "text-anchor": "end" }, `${isMost ? "max" : "min"} ${limit}°`);
  return chart(name, points, "°", [low, high], [beyond, line, label, ...marks]);
}

/** @param {Series} points */
const known = (points) => points.map(([week, value], index) => ({ week, value, index })).filter(({ value }) => value !== null);

/**
 * @param {Series} points @param {number} low @param {number} high
 * @returns {{width: number, x(index: number): number, y(value: number): number}}
 */
function scales(points, low, high) {
  const width = (RIGHT - LEFT) / points.length;
  return { width, x: (index) => LEFT + (index + 0.5) * width, y: (value) => BOTTOM - ((value - low) / (high - low)) * (BOTTOM - TOP) };
}

/** @param {string} name @param {Series} points @param {string} unit @param {number[]} range @param {Child[]} marks */
function chart(name, points, unit, [low, high], marks) {
  /** @param {{value: number}} options */
  const amount = ({ value }) => `${Math.round(value)}${unit}`;
  /** @param {string} text @param {number} x @param {number} y @param {string} anchor */
  const label = (text, x, y, anchor) => svg("text", { x, y, "text-anchor": anchor }, text);
  const values = known(points);
  const drawing = svg(
    "svg",
    { viewBox: "0 0 150 76", role: "img", "aria-label": `${name}. ${values.map((each) => `${dayText(each.week)}: ${amount(each)}`).join(", ")}` },
    svg("path", { class: "axis", d: `M${LEFT} ${TOP}H${RIGHT}M${LEFT} ${BOTTOM}H${RIGHT}` }),
    label(`${high}${unit}`, LEFT - 2, TOP + 3, "end"),
    label(`${low}${unit}`, LEFT - 2, BOTTOM + 2, "end"),
    label(dayText(points[0][0]), LEFT, 74, "start"),
    label(dayText(points.at(-1)[0]), RIGHT, 74, "end"),
    ...marks,
  );
  const ends = (values.length > 1 ? [values[0], values.at(-1)] : values).map(amount).join(" → ");
  return element("figure", "", element("figcaption", "", element("b", "", name), element("span", "", ends || "not measured")), drawing);
}
