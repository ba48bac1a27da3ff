// Asks for the gap of each ring in turn, then shows the tally and saves the answers.

const PAD = ["NW", "N", "NE", "W", "", "E", "SW", "S", "SE"];
const ARROWS = ["↖", "↑", "↗", "←", "?", "→", "↙", "↓", "↘"];
const ANTICLOCKWISE = ["E", "NE", "N", "NW", "W", "SW", "S", "SE"];
const GAP_OF_KEY = { ArrowUp: "N", ArrowDown: "S", ArrowLeft: "W", ArrowRight: "E", Space: "" };
[..."789456123"].forEach((digit, i) => (GAP_OF_KEY[`Numpad${digit}`] = GAP_OF_KEY[`Digit${digit}`] = PAD[i]));
[..."QWEASDZXC"].forEach((letter, i) => (GAP_OF_KEY[`Key${letter}`] = PAD[i]));

const answers = [];
const pad = document.getElementById("pad");
const result = document.getElementById("result");
const finished = () => answers.length === settings.questions.length;
let saved = false;

function startTest() {
  PAD.forEach((gap, i) => (button(pad, ARROWS[i], () => answer(gap)).title = gap || settings.texts.notSeen));
  stage.addEventListener("click", answerByPlace);
  addEventListener("beforeunload", (event) => answers.length && !saved && event.preventDefault());
  ask();
}

function ask() {
  saved = false;
  stage.hidden = pad.hidden = finished();
  result.hidden = !finished();
  if (finished()) showResult();
  else show(settings.questions[answers.length].page - 1);
}

function answer(gap) {
  answers.push(gap);
  ask();
}

function goBack() {
  answers.pop();
  ask();
}

function answerByPlace(event) {
  const box = images[shown].getBoundingClientRect();
  const x = event.clientX - (box.left + box.width / 2);
  const y = box.top + box.height / 2 - event.clientY;
  const inMiddle = Math.hypot(x, y) < box.width / 16;
  answer(inMiddle ? "" : ANTICLOCKWISE[(Math.round(Math.atan2(y, x) / (Math.PI / 4)) + 8) % 8]);
}

// Gives whether the key meant something.
function testKey(event) {
  if (event.code === "Backspace") goBack();
  else if (finished() && event.code === "KeyS") save();
  else if (!finished() && event.code in GAP_OF_KEY) answer(GAP_OF_KEY[event.code]);
  else return false;
  return true;
}

function answersCsv() {
  const rows = settings.questions.map((question, i) => `${question.trial},${answers[i]},${settings.test}\n`);
  return `trial,answer,test\n${rows.join("")}`;
}

function save() {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([answersCsv()], { type: "text/csv" }));
  link.download = `answers-${settings.test}.csv`;
  link.click();
  saved = true;
}

function showResult() {
  result.replaceChildren();
  element(result, "h2", settings.texts.tally);
  showTally(element(result, "table"));
  button(result, settings.texts.save, save).id = "save";
  element(element(result, "p", `${settings.texts.score} `), "code", `chartgen score KEY answers-${settings.test}.csv`);
  element(result, "textarea", answersCsv()).readOnly = true;
}

function showTally(table) {
  const trials = settings.questions.map((question, i) => ({ ...question, right: answers[i] === question.answer }));
  const distinct = (key) => [...new Set(trials.map((trial) => trial[key]))];
  const groups = distinct("group").sort();
  const head = element(table, "tr");
  ["JND", ...groups].forEach((name) => element(head, "th", name));
  for (const level of distinct("level").sort((a, b) => a - b)) {
    const row = element(table, "tr");
    element(row, "th", level.toLocaleString(document.documentElement.lang));
    for (const group of groups) {
      const own = trials.filter((trial) => trial.level === level && trial.group === group);
      element(row, "td", `${own.filter((trial) => trial.right).length} / ${own.length}`);
    }
  }
}
