// The arm at four moments of a throw, drawn from the very angles that were judged.

import { element, svg } from "../ui/dom.js";
import { ANGLES, STEPS } from "../ui/vocabulary.js";
import { SIGNS, degreesText } from "./throws.js";

const UPPER_ARM = 40; // lengths in the drawing, whose origin is the shoulder
const FOREARM = 34;
const BODY = "M3-5H-41Q-46-5-45 2L-38 62H-4L4 2Z M-21-9a12 12 0 1 0-.1 0Z";

// Where the forearm is not judged, `guideDeg` gives it a likely direction.
/** @type {Landmark[]} */
const LANDMARKS = [
  { step: "stride", lift: "stride_elevation", guideDeg: (liftDeg) => Math.min(liftDeg, 90) - 60 },
  { step: "cocking", lift: "cocking_elevation", bend: "cocking_flexion", guideDeg: (liftDeg) => liftDeg + 90 },
  { step: "acceleration", lift: "release_elevation", guideDeg: (liftDeg) => liftDeg + 25 },
  { step: "follow_through", lift: "finish_elevation", guideDeg: (liftDeg) => liftDeg - 35 },
];

/** @param {DeviceEvent} event @param {string} arm */
export const figures = (event, arm) => LANDMARKS.map((landmark) => figure(event, landmark, arm));

/** @param {DeviceEvent} event @param {Landmark} landmark @param {string} arm */
function figure(event, landmark, arm) {
  const { status } = event.steps.find((step) => step.name === landmark.step);
  const lift = reading(event, landmark.lift, status);
  const bend = landmark.bend && reading(event, landmark.bend, status);
  const parts = [svg("path", { class: "body", d: BODY }), ...(lift ? limb(lift, bend, landmark) : [])];
  const way = arm === "left" ? -1 : 1;
  const drawing = svg("svg", { viewBox: "-66 -74 132 150", "aria-hidden": true });
  drawing.append(svg("g", { transform: `scale(${way} 1) translate(-14 0)` }, ...parts));
  if (!lift) drawing.append(svg("text", { class: "missing", x: 22 * way, y: 20 }, "?"));
  const lines = [line("Lift", lift), ...(landmark.bend ? [line("Bend", bend)] : [])];
  const caption = element("figcaption", "", element("b", "", `${STEPS[landmark.step]}: ${SIGNS[status]}`), ...lines);
  return element("figure", `${landmark.step} ${status}`, drawing, caption);
}

// Only the device names a fault. An angle past its limit that it did not name was too close to call.
/** @param {DeviceEvent} event @param {string} key @param {string} stepStatus */
function reading({ angles, limits, faults }, key, stepStatus) {
  if (angles[key] == null) return null;
  const [deg, limitDeg, { bound, fault }] = [angles[key], limits[key], ANGLES[key]];
  const isPast = bound === "max" ? deg > limitDeg : deg < limitDeg;
  const status = faults.includes(fault) ? "fault" : isPast || stepStatus === "unknown" ? "unknown" : "ok";
  return { deg, limitDeg, bound, status };
}

/** @param {string} name @param {Reading} read */
function line(name, read) {
  const text = read ? `${degreesText(read.deg, read.limitDeg)}, ${read.bound} ${read.limitDeg}°` : "not measured";
  return element("span", "", `${name} ${text}`);
}

/** @param {Reading} lift @param {Reading} bend @param {Landmark} landmark */
function limb(lift, bend, { guideDeg }) {
  const shoulder = [0, 0];
  const elbow = toward(shoulder, lift.deg, UPPER_ARM);
  const hand = toward(elbow, bend ? lift.deg + bend.deg : guideDeg(lift.deg), FOREARM);
  return [
    ...limit(shoulder, 0, lift, UPPER_ARM + 12),
    ...(bend ? limit(elbow, lift.deg, bend, FOREARM - 6) : []),
    segment(elbow, hand, `forearm ${bend?.status ?? "guide"}`),
    segment(shoulder, elbow, `upper ${lift.status}`),
  ];
}

// The limit as a ray, and the side of it that is a fault as a sector.
/** @param {Point} joint @param {number} zeroDeg @param {Reading} reading @param {number} length */
function limit(joint, zeroDeg, { limitDeg, bound }, length) {
  const [from, to] = (bound === "max" ? [limitDeg, 180] : [0, limitDeg]).map((deg) => toward(joint, zeroDeg + deg, length));
  const sector = svg("path", { class: "beyond", d: `M${joint}L${from}A${length} ${length} 0 0 0 ${to}Z` });
  return [sector, segment(joint, toward(joint, zeroDeg + limitDeg, length + 4), "limit")];
}

// 0 degrees hangs, 90 is level and 180 points up.
/** @param {Point} from @param {number} deg @param {number} length */
function toward([x, y], deg, length) {
  const rad = (deg * Math.PI) / 180;
  return [x + length * Math.sin(rad), y + length * Math.cos(rad)].map((value) => Number(value.toFixed(2)));
}

/** @param {Point} point1 @param {Point} point2 @param {string} name */
const segment = ([x1, y1], [x2, y2], name) => svg("line", { class: name, x1, y1, x2, y2 });
