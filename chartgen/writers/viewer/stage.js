// Shows one image at a time, with one image pixel on each device pixel.

const settings = JSON.parse(atob(document.body.dataset.settings));
const stage = document.getElementById("stage");
const images = [...stage.querySelectorAll("img")];
let shown = 0;

function element(parent, tag, text = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  return child;
}

function button(parent, text, action) {
  const made = element(parent, "button", text);
  made.addEventListener("click", () => {
    made.blur(); // or the space bar would press it again
    action();
  });
  return made;
}

function show(index) {
  images[shown].hidden = true;
  shown = Math.max(0, Math.min(images.length - 1, index));
  images[shown].hidden = false;
  document.getElementById("position").textContent = `${shown + 1} / ${images.length}`;
  place();
}

function place() {
  const ratio = devicePixelRatio;
  const [width, height] = settings.sizes[shown];
  const left = Math.max(0, Math.floor((innerWidth * ratio - width) / 2));
  const top = Math.max(0, Math.floor((innerHeight * ratio - height) / 2));
  // Layout rounds a box, so lay it out at no less than its own size and let a transform shrink it.
  const enlarged = Math.max(1, 1 / ratio);
  Object.assign(images[shown].style, {
    width: `${width * enlarged}px`,
    height: `${height * enlarged}px`,
    transform: `translate(${left / ratio}px, ${top / ratio}px) scale(${1 / (ratio * enlarged)})`,
  });
  stage.style.width = `${Math.ceil((left + width) / ratio)}px`;
  stage.style.height = `${Math.ceil((top + height) / ratio)}px`;
}

// Zooming, or moving to another display, changes the ratio.
function followPixelRatio() {
  place();
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", followPixelRatio, { once: true });
}
