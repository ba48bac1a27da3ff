// Keys and buttons.

const help = document.getElementById("help");
const isTest = settings.questions.length > 0;
const TURNS = { ArrowLeft: -1, PageUp: -1, ArrowRight: 1, PageDown: 1, Space: 1, Home: -Infinity, End: Infinity };

function toggleFullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen?.();
}

function pageKey(event) {
  if (event.code in TURNS) show(shown + TURNS[event.code]);
  return event.code in TURNS;
}

addEventListener("keydown", (event) => {
  // A held key must not answer trials that were never seen.
  if (event.ctrlKey || event.metaKey || event.altKey || (isTest && event.repeat)) return;
  if (event.code === "KeyF") toggleFullScreen();
  else if (event.code === "KeyH") help.hidden = !help.hidden;
  else if (isTest ? testKey(event) : pageKey(event)) event.preventDefault();
});
addEventListener("resize", place);
document.addEventListener("fullscreenchange", () => (help.hidden = !isTest && Boolean(document.fullscreenElement)));

document.getElementById("keys").textContent = isTest ? settings.texts.testHelp : settings.texts.pagesHelp;
button(help, settings.texts.previous, isTest ? goBack : () => show(shown - 1));
if (!isTest) button(help, settings.texts.next, () => show(shown + 1));
button(help, settings.texts.fullScreen, toggleFullScreen);
if (isTest) startTest();
else show(0);
followPixelRatio();
