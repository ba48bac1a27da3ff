// The display check: what it asks, its verdict and its file.

import { element, say } from "./page.js";
import { asCsv, conditions, session } from "./session.js";

/** @typedef {import("./check-course.js").CheckCourse} Leader */

/**
 * @param {Leader} course
 * @returns {import("./trials.js").TestKind}
 */
export function displayCheck(course) {
  const { check } = course;
  const fileName = `display-${session.date}-${session.run}.csv`;
  return {
    course,
    showStart: showCheckIntroduction,
    position: () => `${course.question?.page} / ${check.screens.length}`,
    instruction: () => say("findTheGap", { zone: check.zones[course.question?.group ?? ""]?.title ?? "" }),
    prompt: () => promptOf(course),
    feedback: () => newZone(course),
    showResult: (section) => showVerdict(section, course),
    csv: () => countsTable(course),
    asksName: true,
    fileName,
    howToScore: say("checkReport"),
    command: `chartgen score ${fileName} -o result.pdf`,
  };
}

/** @param {HTMLElement} section */
function showCheckIntroduction(section) {
  element(section, "h2", document.title);
  element(section, "p", say("checkIntroduction"));
  element(section, "p", say("checkPreparation"));
}

/**
 * @param {Leader} course
 * @returns {Prompt | null}
 */
function promptOf({ question, check }) {
  if (!question || question.level) return null;
  const text = check.questions[question.group];
  if (question.group !== "curve") return { text, choices: { yes: say("yes"), no: say("no") } };
  const curves = Object.fromEntries(check.curves.map((curve) => [curve.name, curve.label]));
  return { text, choices: { ...curves, unknown: say("cannotTell") } };
}

/**
 * Its title stays for a moment, while the eye adapts.
 * @param {Leader} course
 */
function newZone({ question, outcomes, check }) {
  const isNew = question?.level && question.group !== outcomes[outcomes.length - 1].question.group;
  return isNew ? check.zones[question.group].title : "";
}

/** @param {HTMLElement} section @param {Leader} course */
function showVerdict(section, course) {
  const faults = [...course.shortfalls, ...course.noticed];
  element(section, "h2", say(faults.length ? "displayFaulty" : "displaySound"));
  for (const fault of faults) {
    const { meaning, remedy } = course.check.faults[fault];
    const paragraph = element(section, "p");
    element(paragraph, "b", `${meaning[0].toUpperCase()}${meaning.slice(1)}. `);
    paragraph.append(say("tryThis", { remedy }));
  }
  const missesAColour = course.check.zones.colours.columns.some((column) => course.seen[column] === 0);
  if (missesAColour) element(section, "p", say("noColour"));
  showProfile(section, course);
  element(section, "p", `${say("paintedFor", { curve: course.curve.label })} ${say("originOfTheRule")}`);
}

/** @param {HTMLElement} section @param {Leader} course */
function showProfile(section, course) {
  const { zones, rule } = course.check;
  const table = Object.assign(element(section, "table"), { className: "profile" });
  element(table, "caption", say("profile"));
  for (const [column, count] of Object.entries(course.seen)) {
    const zone = Object.values(zones).find((each) => each.columns.includes(column));
    const lacksMiddle = course.middle < rule.fewest && rule.middle.includes(column);
    const needed = lacksMiddle ? rule.fewest : Math.max(rule.needed[column]?.[course.middle] ?? 0, 0);
    const row = element(table, "tr");
    element(row, "th", `${zone?.columns[0] === column ? zone.title : ""} ${column}`);
    const track = element(row, "td");
    const bar = Object.assign(element(track, "div"), { className: count < needed ? "bar short" : "bar" });
    bar.style.width = `${Math.max((100 * count) / rule.rings, 3)}%`;
    if (needed)
      Object.assign(element(track, "div"), { className: "needed" }).style.left = `${(100 * needed) / rule.rings}%`;
    element(row, "td", String(count));
  }
}

/**
 * psychophysics/check_scoring.py reads it.
 * @param {Leader} course
 */
function countsTable(course) {
  const shared = { check: "display", noticed: course.noticed.join(" "), curve: course.curve.name, ...conditions() };
  const format = course.check.format;
  return asCsv(Object.entries(course.seen).map(([column, seen]) => ({ column, seen, ...shared, format })));
}
