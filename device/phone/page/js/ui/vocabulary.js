// Made by device/phone/vocabulary.py. Change it there.

/** @type {Record<string, string>} */
export const STEPS = {"wind_up": "Wind-up", "stride": "Stride", "cocking": "Cocking", "acceleration": "Release", "deceleration": "Slowing", "follow_through": "Finish"};

/** @type {Record<string, {label: string, bound?: string, fault?: string}>} */
export const ANGLES = {"stride_elevation": {"label": "Arm lift, stride", "bound": "max", "fault": "inverted_w"}, "cocking_elevation": {"label": "Arm lift, cocking", "bound": "min", "fault": "elbow_too_low"}, "cocking_flexion": {"label": "Elbow bend", "bound": "min", "fault": "forearm_flyout"}, "release_elevation": {"label": "Arm lift, release", "bound": "min", "fault": "elbow_not_high_enough"}, "finish_elevation": {"label": "Arm lift, finish", "bound": "max", "fault": "no_follow_through"}, "arm_slot": {"label": "Arm slot"}};

/** @type {Record<string, string>} */
export const MODES = {"coach": "Coach throws", "drill": "Pose drill", "count": "Count only", "rehab": "Exercises", "tasks": "Daily tasks", "range": "Range test", "day": "All day", "return": "Return to throw"};

/** @type {string[]} */
export const SPORTS = ["baseball", "softball", "tennis", "volleyball"];

/** @type {string[]} */
export const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/** @type {Record<string, string[]>} */
export const CSV_COLUMNS = {"seq": ["seq"], "time": ["time"], "date_known": ["date_known"], "player": ["player"], "type": ["type"], "faults": ["faults"], "kind": ["kind"], "count": ["count"], "game": ["game"], "effort": ["effort"], "reps": ["reps"], "range_deg": ["range_deg"], "deg": ["deg"], "tempo_s": ["tempo_s"], "peak_speed_dps": ["peak_speed_dps"], "clipped": ["clipped"], "stride_elevation": ["angles", "stride_elevation"], "cocking_elevation": ["angles", "cocking_elevation"], "cocking_flexion": ["angles", "cocking_flexion"], "release_elevation": ["angles", "release_elevation"], "finish_elevation": ["angles", "finish_elevation"], "arm_slot": ["angles", "arm_slot"], "layback": ["angles", "layback"], "text": ["text"], "stride_elevation_uncertainty": ["uncertainty", "stride_elevation"], "cocking_elevation_uncertainty": ["uncertainty", "cocking_elevation"], "cocking_flexion_uncertainty": ["uncertainty", "cocking_flexion"], "release_elevation_uncertainty": ["uncertainty", "release_elevation"], "finish_elevation_uncertainty": ["uncertainty", "finish_elevation"], "arm_slot_uncertainty": ["uncertainty", "arm_slot"], "layback_uncertainty": ["uncertainty", "layback"], "layback_against": ["layback_against"], "elbow_torque_nm": ["elbow_torque_nm"], "elbow_torque_clipped": ["elbow_torque_clipped"]};

/** @type {string} */
export const CSV_FORMULA = "(^|;)(?=\\s*[=+@\uff1d\uff0b\uff0d\uff20-])";
